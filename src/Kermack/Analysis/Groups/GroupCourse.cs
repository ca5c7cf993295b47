using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Infection;
using Kermack.Compilation;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Groups;

/// <summary>What an outbreak does to each label: its new infections, added up along the solution, and its peak.</summary>
internal sealed class GroupCourse
{
    /// <summary>Gauss's three points on a step, exact for the solver's own polynomial.</summary>
    private static readonly (double At, double Weight)[] Quadrature =
    [
        (0.5 - Math.Sqrt(0.15), 5 / 18.0),
        (0.5, 8 / 18.0),
        (0.5 + Math.Sqrt(0.15), 5 / 18.0),
    ];

    private readonly CompartmentModel model;
    private readonly Dictionary<Symbol, double> infections = [],
        susceptible;
    private readonly Dictionary<LabelSet, List<double[]>> prevalence;
    private readonly List<double> times = [];

    /// <param name="subject">A model with groups, and values.</param>
    /// <param name="structure">Its infection.</param>
    /// <param name="isHost">Whether a compartment counts. Vectors do not.</param>
    /// <param name="end">When to stop.</param>
    /// <param name="options">The solver's.</param>
    public GroupCourse(
        Subject subject,
        InfectionStructure structure,
        Func<Symbol, bool> isHost,
        double end,
        SolverOptions options
    )
    {
        (model, var system) = (subject.Model, subject.Compiled.System);
        var start = subject.Compiled.Start(model);
        var hosts = structure.Infected.Zip(structure.NewInfections).Where(each => isHost(each.First)).ToList();
        susceptible = structure
            .SusceptibleTo(hosts.Select(each => each.First))
            .ToDictionary(state => state, state => start.Initial[model.IndexOf(state)]);
        var (shape, within) = structure.ByFamily is { Families: var families }
            ? (families.Subject, susceptible.Keys.Select(families.Of).ToHashSet())
            : (subject, [.. susceptible.Keys]);
        CountsEachOnce =
            shape.Terms.All(term => !term.Targets.Any(within.Contains) || term.Sources.Any(within.Contains))
            && !model
                .Events.SelectMany(change => change.Assignments)
                .Any(each => susceptible.ContainsKey(each.Target) && !each.Value.Contains(each.Target));
        var members = model.Grouping.Groups.ToDictionary(
            group => group,
            group =>
                hosts
                    .Select(each => (State: model.IndexOf(each.First), Label: model.Grouping.PositionOf(each.First.Name, group)))
                    .Where(each => each.Label >= 0)
                    .ToArray()
        );
        prevalence = members.Keys.ToDictionary(group => group, _ => new List<double[]>());

        var run = new Integrator(system, start, options);

        // A large model's new infections are compiled already, for inputs that the run's own begin with.
        var kernel = structure.ByFamily is { Rates.Tape: var tape }
            ? new Kernel(tape.Only(Enumerable.Range(0, structure.Infected.Count).Where(k => isHost(structure.Infected[k]))))
            : system.Compile(hosts.Select(each => each.Second));
        var incidence = kernel.Bind(run.Inputs);
        double[] state = new double[system.Size],
            rates = new double[hosts.Count],
            totals = new double[hosts.Count];
        Record(0, start.Initial);
        while (run.Time < end)
        {
            double from = run.Time;
            run.Advance(end);
            foreach (var (at, weight) in Quadrature)
            {
                double time = double.Lerp(from, run.Time, at);
                run.Step.Read(time, run.IsSigned, state);
                incidence.Evaluate(time, state, rates);
                Numerics.Vectors.AddMultiple(totals, weight * (run.Time - from), rates);
                Record(time, state);
            }
        }

        infections = hosts.Select(each => each.First).Zip(totals).ToDictionary();

        void Record(double time, double[] values)
        {
            times.Add(time);
            foreach (var (group, states) in members)
            {
                var sums = new double[group.Labels.Count];
                foreach (var (member, label) in states)
                {
                    sums[label] += values[member];
                }

                prevalence[group].Add(sums);
            }
        }
    }

    /// <summary>Whether nobody joins the susceptible from outside them, so that infections count people.</summary>
    public bool CountsEachOnce { get; }

    /// <summary>Infections for each person who was susceptible at the start; null if nobody was.</summary>
    public double? AttackRate(Func<Symbol, bool> isCounted) =>
        susceptible.Where(each => isCounted(each.Key)).Sum(each => each.Value) is > 0 and var people
        && infections.Where(each => isCounted(each.Key)).Sum(each => each.Value) is >= 0 and var cases
            ? cases / people
            : null;

    /// <summary>The most infected at once in one label, placed by a parabola through three samples.</summary>
    public Peak PeakOf(LabelSet group, int position)
    {
        var rows = prevalence[group];
        int top = Enumerable.Range(0, rows.Count).MaxBy(k => rows[k][position]);
        return top == 0 || top == rows.Count - 1
            ? new Peak(times[top], rows[top][position])
            : Peak.Through(k => (times[top + k], rows[top + k][position]));
    }
}
