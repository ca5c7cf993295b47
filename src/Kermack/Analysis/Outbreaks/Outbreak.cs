using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Groups;
using Kermack.Analysis.Infection;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Outbreaks;

/// <summary>The course of the epidemic from the initial state. Its standing is that of the peak and the final state.</summary>
/// <param name="Infected">The sum whose peak is given.</param>
internal sealed record Outbreak(Expr Infected) : Finding
{
    private const int MostKinds = 3;

    /// <summary>The first few parts of that sum which each count one thing: hosts, then vectors, then a pathogen.</summary>
    public IReadOnlyList<Expr> Kinds { get; init; } = [];

    /// <summary>The infected hosts.</summary>
    public Expr Cases => Kinds[0];

    /// <summary>One for each of the <see cref="Kinds"/>; none without a <see cref="Run"/>.</summary>
    public IReadOnlyList<Peak> Peaks => [.. Run?.Peaks.TakeLast(Kinds.Count) ?? []];

    /// <summary>Whether the susceptible start far from the disease-free state, so that the growth rate is not that of the run.</summary>
    public bool StartsElsewhere { get; init; }

    /// <summary>The leading eigenvalue of F − V.</summary>
    public double? GrowthRate { get; init; }

    public double? DoublingTime => GrowthRate > 0 ? Math.Log(2) / GrowthRate : null;

    public HerdImmunity? HerdImmunity { get; init; }

    /// <summary>Null if some parameter has no value.</summary>
    public LongRunResult? Run { get; init; }

    /// <summary>The formulas that the simulation confirms.</summary>
    public ClosedEpidemic? Closed { get; init; }

    /// <summary>
    /// The fraction of the susceptible hosts that is ever infected, where infection is all that changes their number.
    /// </summary>
    public double? AttackRate { get; init; }

    /// <summary>By how much the attack rate exceeds the herd-immunity threshold.</summary>
    public double? Overshoot =>
        HerdImmunity?.Fraction > 0 && AttackRate > HerdImmunity.Fraction ? AttackRate - HerdImmunity.Fraction : null;

    /// <summary>R0 with the rates as events and time leave them; null if it stays as it is, or they do not settle.</summary>
    public double? FinalR0 { get; init; }

    /// <summary>Whether every infected compartment empties in the end.</summary>
    public bool IsCleared { get; init; }

    /// <summary>Whether they do, and the other states settle.</summary>
    public bool DiesOut => IsCleared && Run?.Fate == Fate.Settles;

    /// <summary>Null unless the model has groups, and the infection dies out.</summary>
    public GroupCourse? ByGroup { get; init; }

    /// <param name="subject">The model.</param>
    /// <param name="classes">Null for a large one.</param>
    /// <param name="reproduction">Its R0.</param>
    /// <param name="options">The solver's.</param>
    public static Outbreak Find(Subject subject, ClassBuilder? classes, Reproduction reproduction, SolverOptions options)
    {
        var structure = reproduction.Structure;
        var outbreak = new Outbreak(Expr.Add(subject.Model.ByFamily(structure.Infected)))
        {
            GrowthRate = reproduction.Matrices?.GrowthRate
                ?? (reproduction.Excess == 0 && subject.IsLarge ? 0 : reproduction.Generations?.GrowthRate),
            HerdImmunity =
                !subject.IsLarge && HerdImmunity.IsMoot(subject, structure) ? null
                : reproduction.Matrices is { } matrices
                    ? HerdImmunity.Of(subject, reproduction, [.. reproduction.Offspring!.Entries], matrices.K)
                : reproduction.Generations is null ? null
                : FamilyReproduction.HerdImmunityOf(reproduction),
            Closed =
                classes?.AtValues is null || !classes.IsSmall
                    ? null
                    : WorkBudget.Within(Budgets.Question, () => ClosedEpidemic.Find(subject, classes, structure)),
            StartsElsewhere = IsFarFromDiseaseFree(subject, reproduction),
            Standing = Standing.NotFound,
        };
        outbreak = outbreak with { Kinds = [.. InfectedKinds.Of(subject, structure, outbreak.HerdImmunity).Take(MostKinds)] };
        if (
            subject
                .Model.Parameters.Where(parameter => parameter.Value is null)
                .Select(parameter => parameter.Symbol)
                .Where(name => subject.Values.Missing.Contains(name) || IsUsedByEvents(subject.Model, name))
                .ToList() is
            { Count: > 0 } missing
        )
        {
            return outbreak with { Reason = Valuation.NoValueFor(missing) };
        }

        var run = subject.Compiled.LongRunOf(
            subject.Model,
            outbreak.Kinds.Count == 1 ? [outbreak.Infected] : outbreak.Kinds.Prepend(outbreak.Infected),
            options
        );
        bool isSeeded = run.Peak.Value > 0;
        outbreak = outbreak with
        {
            Run = run,
            IsCleared = isSeeded && structure.Infected.All(state => run.Final[subject.Model.IndexOf(state)].Limit == 0),
        };
        var byGroup =
            outbreak.DiesOut && subject.Model.Grouping.Groups.Count > 0 && !subject.IsBrief
                ? new GroupCourse(
                    subject,
                    structure,
                    subject.Model.Expand(outbreak.Cases).Symbols.ToHashSet().Contains,
                    run.EndTime,
                    options
                )
                : null;
        return outbreak with
        {
            ByGroup = byGroup,
            Closed = isSeeded && outbreak.Closed is { } closed ? Confirmed(subject, closed, run) : null,
            AttackRate = (isSeeded && !subject.IsLarge ? outbreak.FractionInfected(subject, structure, run) : null)
                ?? (
                    byGroup is { CountsEachOnce: true }
                        ? byGroup.AttackRate(state => outbreak.HerdImmunity?.IsHost(state) != false)
                        : null
                ),
            FinalR0 = FinalReproduction.Find(subject, reproduction, run),
            Standing = Standing.Numerical,
            Notes =
            [
                .. isSeeded ? [] : new[] { "Nobody is infected at the start. Give an infected compartment an initial value." },
                .. run.Warnings.Select(warning => warning.Message),
            ],
        };
    }

    private static bool IsFarFromDiseaseFree(Subject subject, Reproduction reproduction)
    {
        double? Healthy(Symbol state) =>
            reproduction.DiseaseFree?.Point is { } point
                ? point.States.Contains(state)
                    ? point[state]
                    : null
                : reproduction.Generations?.DiseaseFree[subject.Model.IndexOf(state)];

        var structure = reproduction.Structure;
        var classes = structure.SusceptibleTo(structure.Infected).Distinct().ToList();
        IEnumerable<IEnumerable<Symbol>> populations = subject.IsLarge
            ? [classes]
            : subject.Populations.Select(each => each.Intersect(classes));
        return reproduction.Value is not null
            && populations.Any(each =>
                each.Sum(state => Math.Abs(subject.InitialValue(state).Evaluate() - Healthy(state) ?? 0))
                > 0.15 * each.Sum(Healthy)
            );
    }

    private static bool IsUsedByEvents(CompartmentModel model, Symbol name) =>
        model
            .Events.SelectMany(change => change.Assignments.Select(assignment => assignment.Value).Concat(change.Timing))
            .Any(formula => model.Expand(formula).Contains(name));

    private static double Limit(Subject subject, LongRunResult run, Expr formula) =>
        subject
            .Model.AtCurrentValues(formula)
            .Evaluate(name => subject.Model.IndexOf(name) is >= 0 and var k ? run.Final[k].Limit ?? double.NaN : double.NaN);

    /// <summary>The formulas assume that the infection ends, and the peak's that it first rises.</summary>
    private static ClosedEpidemic? Confirmed(Subject subject, ClosedEpidemic closed, LongRunResult run)
    {
        Formula? IfEqual(Formula? formula, double simulated) =>
            formula is not null && Math.Abs(subject.Values.Number(formula.Plain) - simulated) <= 1e-5 * simulated
                ? formula
                : null;

        if (closed.Susceptible is not var (_, susceptible))
        {
            return closed;
        }

        var escaping = IfEqual(closed.Escaping, Limit(subject, run, susceptible));
        return closed with
        {
            Escaping = escaping,
            FinalSize = escaping is null ? [] : closed.FinalSize,
            Peak = IfEqual(closed.Peak, run.Peak.Value),
        };
    }

    private double? FractionInfected(Subject subject, InfectionStructure structure, LongRunResult run)
    {
        var hosts = HerdImmunity?.Hosts ?? structure.Infected;
        var classes = structure.SusceptibleTo(hosts).ToList();
        var assigned = subject.Model.Assigned;
        bool isOtherwiseStill =
            subject
                .Terms.Except(structure.Contacts)
                .Where(term => !subject.Values.Of(term.Rate).IsZero || term.Rate.ContainsAny(assigned))
                .All(term => term.Sources.Intersect(classes).Count() == term.Targets.Intersect(classes).Count())
            && !classes.Exists(assigned.Contains);
        var susceptible = classes.Count > 0 && isOtherwiseStill ? Expr.Add(classes) : Closed?.Susceptible?.Meaning;
        double start = susceptible is null
            ? double.NaN
            : subject.Model.AtCurrentValues(susceptible).Evaluate(state => subject.InitialValue(state).Evaluate());
        return start > 0 && Limit(subject, run, susceptible!) is >= 0 and var left ? 1 - left / start : null;
    }
}
