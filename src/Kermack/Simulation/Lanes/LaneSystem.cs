using Kermack.Algebra.Expressions;
using Kermack.Compilation;
using Kermack.Simulation.Switching;

namespace Kermack.Simulation.Lanes;

/// <summary>
/// What lanes need of a model beyond its <see cref="OdeSystem"/>. They have no dense output: they watch formulas and their slopes,
/// and end a step where one turns or leaves its range.
/// </summary>
internal sealed class LaneSystem
{
    private LaneSystem(OdeSystem ode, Expr[] heights)
    {
        Expr[] watched = [.. ode.Switches.Select(found => found.Argument), .. heights];
        (Ode, WatchCount, Heights) = (ode, watched.Length, new Kernel(ode.Variables, heights));
        Watched = new Kernel(ode.Variables, watched.SelectMany(formula => new[] { formula, ode.Field.RateOf(formula) }));
        Forcings = new Forcings(ode.Variables, ode.Model.States, [.. ode.Field.Formulas], watched);
        IsReal = [.. ode.Model.States.Select(state => state.IsReal)];
    }

    public OdeSystem Ode { get; }

    public int WatchCount { get; }

    /// <summary>A value and then its slope: for each switch's argument, and then for each of the <see cref="Heights"/>.</summary>
    public Kernel Watched { get; }

    /// <summary>The formulas whose highest points are wanted.</summary>
    public Kernel Heights { get; }

    public Forcings Forcings { get; }

    public bool[] IsReal { get; }

    /// <summary>Whether runs stop on the way, for scalar code to look at them.</summary>
    public bool HasStops => Ode.Switches.Count > 0 || Ode.Events.Count > 0 || !Forcings.IsEmpty;

    /// <summary>Null if a height has a switch of its own, since its slope would then miss corners and jumps.</summary>
    public static LaneSystem? For(OdeSystem ode, IEnumerable<Expr> heights) =>
        ode.Lock(heights) is { } locked ? new LaneSystem(ode, locked) : null;
}
