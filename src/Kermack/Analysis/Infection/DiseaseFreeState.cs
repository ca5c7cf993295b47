using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Infection;

internal enum DiseaseFreeSource
{
    Equilibrium,
    InitialState,
    Declared,
}

/// <summary>The state without infection at which R0 is taken.</summary>
/// <param name="Source">How it was chosen.</param>
/// <param name="Point">Its values; null if some parameter has none.</param>
internal sealed record DiseaseFreeState(DiseaseFreeSource Source, SteadyPoint? Point) : Finding
{
    /// <summary>The version of the equations that <see cref="Formulas"/> belong to; null if there are none.</summary>
    public ConservedClass? InSymbols { get; init; }

    /// <summary>The states that have a closed form.</summary>
    public IReadOnlyDictionary<Symbol, Expr> Formulas { get; init; } = new Dictionary<Symbol, Expr>();

    /// <summary>Initial values that the <see cref="Formulas"/> take to be zero.</summary>
    public Dictionary<Symbol, Expr> Empty { get; init; } = [];

    /// <summary>Whether it would change even with no infection.</summary>
    public bool IsMoving { get; init; }

    public static DiseaseFreeState Find(Subject subject, ClassBuilder classes, InfectionStructure structure, bool withFormulas)
    {
        var versions = withFormulas ? classes.InSymbols : [];
        var system = structure.WithoutImports(classes.AtValues!);
        var chosen =
            subject.Model.Infection.DiseaseFree.Count > 0 ? null
            : subject.Values.IsComplete ? FromEquilibria(system, versions, structure)
            : FromFormulasAlone(versions, structure);
        if (chosen is not null)
        {
            return chosen;
        }

        var start = new StartingState(subject, structure);
        var point = subject.Values.IsComplete ? start.AtValues(system) : null;
        var inSymbols = versions.FirstOrDefault();
        Symbol[] moving = [.. system.States.Where((_, k) => point?.SignOf(system.Rates[k]) is 1 or -1)];
        return new DiseaseFreeState(start.IsDeclared ? DiseaseFreeSource.Declared : DiseaseFreeSource.InitialState, point)
        {
            InSymbols = inSymbols,
            Formulas = inSymbols is null ? [] : start.InSymbols(inSymbols),
            Empty = start.Empty,
            IsMoving = moving.Length > 0,
            Standing = Standing.Proved,
            Notes =
                moving.Length == 0
                    ? []
                    :
                    [
                        $"That state is not at rest ({Prose.List(moving)} would change), so R0 describes the start of an "
                            + $"outbreak only.",
                    ],
        };
    }

    private static DiseaseFreeState? FromEquilibria(
        ConservedClass system,
        IEnumerable<ConservedClass> versions,
        InfectionStructure structure
    )
    {
        var steady = SteadyStates.Find(system, structure.InfectedSet);
        var populated = steady
            .Points.Where(point => point.Values.Any(value => value != 0) || system.Free.All(structure.InfectedSet.Contains))
            .ToList();
        if (steady.Families.Count > 0 || steady.HasUnnamedFamily || populated.Count == 0)
        {
            return null;
        }

        // Without hosts there is nobody to infect, so a state where a population has died out comes last.
        var stable = populated.FindAll(point => IsStableWithoutInfection(system, structure, point));
        var best = (stable.Count > 0 ? stable : populated)
            .OrderBy(point => point.Values.Count(value => value == 0))
            .ThenBy(point => system.States.Sum(state => Math.Abs(point[state] - system.Subject.InitialValue(state).Evaluate())))
            .First();
        var formula = Solutions(versions, structure)
            .SelectMany(version => version.Formulas)
            .FirstOrDefault(each => each.Describes(best));
        return new DiseaseFreeState(DiseaseFreeSource.Equilibrium, best)
        {
            InSymbols = formula?.System,
            Formulas = formula is null ? [] : ClosedValues(formula),
            Standing = steady.Standing,
            Reason = steady.Reason,
            Notes = stable.Count switch
            {
                0 => ["No disease-free equilibrium is stable, even without infection, so R0 is only a rough guide."],
                1 => [],
                _ =>
                [
                    $"{stable.Count} disease-free equilibria are stable without infection; this is the fullest, or the nearest "
                        + $"to the start.",
                ],
            },
        };
    }

    private static DiseaseFreeState? FromFormulasAlone(IEnumerable<ConservedClass> versions, InfectionStructure structure)
    {
        var (parts, formulas) = Solutions(versions, structure).FirstOrDefault();
        if (
            parts is null
            || parts.Exists(part => part.Set.IsFamily)
            || formulas.LastOrDefault() is not { } fullest
            || (fullest.Values.All(value => value.IsZero) && !fullest.System.Free.All(structure.InfectedSet.Contains))
        )
        {
            return null;
        }

        return new DiseaseFreeState(DiseaseFreeSource.Equilibrium, null)
        {
            InSymbols = fullest.System,
            Formulas = ClosedValues(fullest),
            Standing = Standing.Proved,
            Notes =
                formulas.Count(formula => formula.Values.Any(value => !value.IsZero)) > 1
                    ? ["There are several disease-free equilibria, and without values it is not known which is stable."]
                    : [],
        };
    }

    private static IEnumerable<(List<SteadyPart> Parts, List<SteadyFormula> Formulas)> Solutions(
        IEnumerable<ConservedClass> versions,
        InfectionStructure structure
    ) =>
        from version in versions
        let system = structure.WithoutImports(version)
        let parts = WorkBudget.Within(Budgets.Formula, () => SteadyEquations.Solve(system, structure.InfectedSet))
        where parts is not null
        select (parts, SteadyFormula.Among(system, parts));

    private static Dictionary<Symbol, Expr> ClosedValues(SteadyFormula formula) =>
        formula
            .System.States.Zip(formula.Values, (state, value) => (State: state, Value: formula.Closed(value)))
            .Where(entry => !entry.Value.ContainsAny(formula.System.Subject.Model.StateSymbols))
            .ToDictionary();

    private static bool IsStableWithoutInfection(ConservedClass system, InfectionStructure structure, SteadyPoint point)
    {
        int[] uninfected =
        [
            .. system.Free.Index().Where(entry => !structure.InfectedSet.Contains(entry.Item)).Select(entry => entry.Index),
        ];
        var jacobian = system.Jacobian.Block(uninfected).Map(point.Number);
        return jacobian.All(row => row.All(double.IsFinite)) && Eigenvalues.Of(jacobian).All(eigenvalue => eigenvalue.Real < 0);
    }
}
