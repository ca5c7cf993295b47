using Kermack.Language.Diagnostics;
using Kermack.Language.Syntax;

namespace Kermack.Language.Meaning;

/// <summary>Settles what each name is, and that nothing is said twice. Statements may come in any order.</summary>
internal sealed class Declarations
{
    private readonly MistakeLog log;

    public Declarations(List<Statement> statements, MistakeLog log)
    {
        this.log = log;
        statements.ForEach(DeclareStates);
        statements.ForEach(DeclareValues);
        foreach (var (name, statement) in Values)
        {
            Scope.Declare(name, statement is ValueStatement value && UsesNames(value.Value) ? Role.Definition : Role.Parameter);
        }

        foreach (string name in statements.OfType<BrokenStatement>().SelectMany(broken => broken.Names))
        {
            Scope.Declare(name, Role.Unsure);
        }

        foreach (var initial in statements.OfType<InitialStatement>())
        {
            if (
                Scope.Require(
                    initial.State,
                    log,
                    "only a state (a name with an equation or a flow) has an initial value",
                    Role.State
                ) && !Initials.TryAdd(initial.State.Name, initial)
            )
            {
                Duplicate(initial.State, Initials[initial.State.Name], "an initial value", "Keep one of the two.");
            }
        }

        foreach (var real in statements.OfType<RealStatement>())
        {
            Scope.Require(
                real.Name,
                log,
                "real marks only names that the model has",
                Role.State,
                Role.Parameter,
                Role.Definition
            );
            Reals.Add(real.Name.Name);
        }

        if (States.Count == 0 && log.ErrorCount == 0)
        {
            log.Add(
                Mistake.NoStates,
                default,
                "The model has no equation and no flow.",
                "Add an equation such as I' = -gamma*I, or a flow such as I -> R : gamma*I."
            );
        }
    }

    public Scope Scope { get; } = new();

    /// <summary>Each state's equation, or the first flow that moves it.</summary>
    public OrderedDictionary<string, Statement> States { get; } = [];

    /// <summary>The statement that gives each parameter or definition its value, or that leaves it open.</summary>
    public OrderedDictionary<string, Statement> Values { get; } = [];

    public Dictionary<string, InitialStatement> Initials { get; } = [];

    public HashSet<string> Reals { get; } = [];

    private bool UsesNames(Formula formula) =>
        formula is not BrokenSyntax
        && !((formula as MeasuredSyntax)?.Amount ?? formula).IsArithmetic(isPi: name =>
            name is "pi" or "π" && !Values.ContainsKey(name) && !States.ContainsKey(name)
        );

    private void DeclareStates(Statement statement)
    {
        var names = statement is EquationStatement or FlowStatement ? statement.Subjects : [];
        foreach (var name in names.Where(IsFree))
        {
            if (States.TryAdd(name.Name, statement))
            {
                Scope.Declare(name.Name, Role.State);
            }
            else if (States[name.Name] is EquationStatement || statement is EquationStatement)
            {
                Duplicate(
                    name,
                    States[name.Name],
                    States[name.Name] is EquationStatement ? "an equation" : "a flow",
                    "Give a state one equation that holds all its terms, or only flows."
                );
            }

            if (States.Count > Limits.States)
            {
                throw log.Fatal(
                    Mistake.TooLarge,
                    name.Place,
                    $"The model has more than {Limits.States:N0} states.",
                    "Merge some compartments."
                );
            }
        }
    }

    private void DeclareValues(Statement statement)
    {
        if (((statement as ValueStatement)?.Target ?? (statement as ParameterStatement)?.Name) is not { } name || !IsFree(name))
        {
            return;
        }

        if (States.TryGetValue(name.Name, out var moved))
        {
            Duplicate(
                name,
                moved,
                moved is EquationStatement ? "an equation" : "a flow",
                $"For its initial value, write {name.Name}(0) = …. Otherwise give one of the two another name."
            );
        }
        else if (Values.GetValueOrDefault(name.Name) is ValueStatement first && statement is ValueStatement)
        {
            Duplicate(
                name,
                first,
                "a value",
                $"Keep one of the two. To change it during a run, use an event: at t = 30: {name.Name} = …."
            );
        }
        else if (!Values.TryAdd(name.Name, statement) && statement is ValueStatement)
        {
            Values[name.Name] = statement;
        }
    }

    private bool IsFree(NameSyntax name)
    {
        if (name.Name is "t" or "pi")
        {
            log.Add(
                Mistake.ReservedName,
                name.Place,
                $"{name.Name} always means {(name.Name == "t" ? "time" : "3.14159…")}.",
                $"Choose another name, such as {(name.Name == "t" ? "tau or t0" : "π or Pi")}."
            );
            return false;
        }

        return true;
    }

    private void Duplicate(NameSyntax name, Statement other, string what, string fix) =>
        log.Add(
            Mistake.Duplicate,
            name.Place,
            $"{name.Name} already has {what}, on line {log.Source.LineOf(other.Place.Start)}.",
            fix
        );
}
