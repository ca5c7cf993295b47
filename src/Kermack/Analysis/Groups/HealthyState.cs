using Kermack.Algebra.Expressions;
using Kermack.Analysis.Infection;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Groups;

/// <summary>The disease-free state of a large model, by simulation where a small one's is solved for.</summary>
internal sealed class HealthyState
{
    private readonly FamilyInfection infection;
    private readonly CompartmentModel model;
    private readonly HashSet<Symbol> infected;
    private readonly int[] uninfected;

    /// <summary>For each infected state, the susceptible one with the same labels, or −1.</summary>
    private readonly (int Infected, int Origin)[] origins;

    public HealthyState(FamilyInfection infection)
    {
        (this.infection, model, infected) = (infection, infection.Model, [.. infection.Infected]);
        uninfected = [.. Enumerable.Range(0, model.States.Count).Where(k => !infected.Contains(model.States[k].Symbol))];
        var originOf = infection.Shape.Infected.ToDictionary(
            family => family,
            family => infection.Shape.OriginOf(infection.Families.Subject, family)
        );
        origins =
        [
            .. infection.Infected.Select(state =>
                (model.IndexOf(state), originOf[infection.Families.Of(state)] is { } origin ? Alike(state, origin) : -1)
            ),
        ];
    }

    /// <summary>The uninfected states alone, with no events and no flow into infection, at t = 0.</summary>
    private OdeSystem Uninfected
    {
        get
        {
            if (field is null)
            {
                var (rates, sums) = (
                    (
                        model with
                        {
                            WrittenFlows = [.. model.WrittenFlows.Where(flow => !flow.Targets.Any(infected.Contains))],
                        }
                    ).Rates,
                    new LongSums()
                );
                Expr Without(Expr rate) =>
                    model
                        .Expand(rate)
                        .Replace(
                            node => node is Symbol name && (name == Symbol.Time || infected.Contains(name)) ? Expr.Zero : null,
                            sums
                        );
                field = new OdeSystem(
                    new CompartmentModel
                    {
                        States =
                        [
                            .. uninfected.Select(k => model.States[k] with { Initial = Expr.Zero, Equation = Without(rates[k]) }),
                        ],
                        Parameters =
                        [
                            .. model.Parameters,
                            .. origins.Select(each => new Parameter(model.States[each.Infected].InitialSymbol, 0)),
                        ],
                    }
                );
            }

            return field;
        }
    }

    /// <param name="valued">The model, or a copy with other values.</param>
    /// <param name="start">Its values.</param>
    /// <param name="inputs">The same, for <see cref="FamilyInfection.Rates"/>.</param>
    public (double[] State, DiseaseFreeSource Source, bool IsAtRest) Find(CompartmentModel valued, RunStart start, Inputs inputs)
    {
        if (model.Infection.DiseaseFree.Count > 0)
        {
            var declared = new double[model.States.Count];
            foreach (var (target, value) in model.Infection.DiseaseFree.Where(hint => !infected.Contains(hint.Target)))
            {
                declared[model.IndexOf(target)] = valued.AtCurrentValues(value).Evaluate();
            }

            return (declared, DiseaseFreeSource.Declared, IsAtRest(declared, inputs));
        }

        double[] state = [.. start.Initial];
        foreach (var (from, origin) in origins)
        {
            state[Math.Max(origin, 0)] += origin < 0 ? 0 : state[from];
            state[from] = 0;
        }

        return IsAtRest(state, inputs) ? (state, DiseaseFreeSource.InitialState, true)
            : Settled(state, start) is { } limit ? (limit, DiseaseFreeSource.Equilibrium, true)
            : (state, DiseaseFreeSource.InitialState, false);
    }

    private bool IsAtRest(double[] state, Inputs inputs)
    {
        var rates = new double[infection.Rates.OutputCount];
        infection.Rates.Bind(inputs).Evaluate(0, state, rates);
        double size = state.Max(Math.Abs);
        return Array.TrueForAll(uninfected, k => !(Math.Abs(rates[2 * infected.Count + k]) > 1e-14 * size));
    }

    /// <summary>Null unless it settles with susceptibles left: a campaign that in the end reaches everyone is no steady state to start from.</summary>
    private double[]? Settled(double[] state, RunStart start)
    {
        var from = new RunStart(
            [.. start.Parameters, .. origins.Select(each => start.Initial[each.Infected])],
            [.. uninfected.Select(k => start.Initial[k])]
        )
        {
            State = [.. uninfected.Select(k => state[k])],
        };
        var run = LongRun.Follow(
            Uninfected,
            new Outlook(Uninfected),
            from,
            [Uninfected.Compile([Expr.Zero])],
            SolverOptions.Default
        );
        var limit = new double[state.Length];
        foreach (var (k, final) in uninfected.Zip(run.Final))
        {
            limit[k] = final.Limit ?? state[k];
        }

        int[] susceptible = [.. origins.Select(each => each.Origin).Where(origin => origin >= 0)];
        return run.Fate == Fate.Settles && susceptible.Sum(k => limit[k]) >= 1e-6 * susceptible.Sum(k => state[k]) ? limit : null;
    }

    private int Alike(Symbol state, Symbol family) =>
        model.IndexOf(
            model.Grouping.Families.TryGetValue(family.Name, out var axes)
                ? new Symbol(MemberName.Of(family.Name, axes.Select(axis => model.Grouping.LabelOf(state.Name, axis) ?? "")))
                : family
        );
}
