using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

internal abstract record Statement
{
    public Place Place { get; init; }

    /// <summary>The names that it declares, moves or sets.</summary>
    public IEnumerable<NameSyntax> Subjects =>
        this switch
        {
            EquationStatement equation => [equation.State],
            FlowStatement flow => flow.From.Concat(flow.To).Select(share => share.State),
            ValueStatement value => [value.Target],
            InitialStatement initial => [initial.State],
            ParameterStatement parameter => [parameter.Name],
            RealStatement real => [real.Name],
            InfectedStatement list => list.States,
            _ => Settings.Select(setting => setting.Target),
        };

    public IEnumerable<Formula> Formulas =>
        this switch
        {
            EquationStatement equation => [equation.Rate],
            FlowStatement flow => [flow.Rate],
            ValueStatement value => [value.Value],
            InitialStatement initial => [initial.Value],
            EventStatement change => Settings.Select(setting => setting.Value).Concat(change.Timing),
            _ => Settings.Select(setting => setting.Value),
        };

    public bool UsesGroups =>
        this is IndexStatement || Subjects.Concat(Formulas.SelectMany(formula => formula.Nodes())).Any(node => node.UsesGroups);

    private IReadOnlyList<ValueStatement> Settings =>
        (this as EventStatement)?.Assignments
        ?? (this as DiseaseFreeStatement)?.Values
        ?? (this as NewInfectionsStatement)?.Rates
        ?? [];
}

/// <summary><c>index a, b = child, adult</c></summary>
internal sealed record IndexStatement(IReadOnlyList<NameSyntax> Indices, IReadOnlyList<NameSyntax> Labels) : Statement;

/// <summary><c>S' = ...</c></summary>
internal sealed record EquationStatement(NameSyntax State, Formula Rate) : Statement;

/// <summary><c>S + I -> 2 I : ...</c></summary>
internal sealed record FlowStatement(IReadOnlyList<ShareSyntax> From, IReadOnlyList<ShareSyntax> To, Formula Rate) : Statement;

internal sealed record ShareSyntax(NameSyntax State, Rational Count);

/// <summary><c>beta = ...</c>: a parameter or a definition, or one assignment of an event or a hint.</summary>
internal sealed record ValueStatement(NameSyntax Target, Formula Value) : Statement;

/// <summary><c>S(0) = ...</c></summary>
internal sealed record InitialStatement(NameSyntax State, Formula Value) : Statement;

/// <summary>One name of <c>parameter beta, gamma</c>.</summary>
internal sealed record ParameterStatement(NameSyntax Name, UnitSyntax? Unit) : Statement;

/// <summary>One name of <c>real x, y</c>.</summary>
internal sealed record RealStatement(NameSyntax Name) : Statement;

/// <summary><c>infected E, I</c> or <c>infected none</c>.</summary>
internal sealed record InfectedStatement(IReadOnlyList<NameSyntax> States) : Statement;

/// <summary><c>disease_free S = ...</c></summary>
internal sealed record DiseaseFreeStatement(IReadOnlyList<ValueStatement> Values) : Statement;

/// <summary><c>new_infections I = ...</c></summary>
internal sealed record NewInfectionsStatement(IReadOnlyList<ValueStatement> Rates) : Statement;

/// <summary><c>at t = trigger: ...</c> or <c>when trigger, after 7: ...</c>. The options are those of a state event.</summary>
internal sealed record EventStatement(bool IsTimed, Formula Trigger, IReadOnlyList<ValueStatement> Assignments) : Statement
{
    /// <summary>Advice for those who look for a repeating event.</summary>
    public const string HowToRepeat = "For an event at t = 0, T, 2T and so on, write when sin(2*pi*t/T) > 0: S = S/2.";

    public const string After = "after",
        WithPriority = "priority",
        NotAtStart = "not at start",
        UnlessItLapses = "unless it lapses",
        WithTriggerValues = "with trigger values";

    public Formula? Delay { get; init; }

    public Formula? Priority { get; init; }

    public bool SkipsStart { get; init; }

    public bool CanLapse { get; init; }

    public bool UsesTriggerValues { get; init; }

    public IEnumerable<Formula> Timing => new[] { Trigger, Delay, Priority }.OfType<Formula>();
}

/// <summary><c>cases ~ Poisson(...)</c>. It may name flows, so it is read once the rest of the model is known.</summary>
internal sealed record ObservationStatement(List<Token> Tokens) : Statement;

/// <summary>A statement whose mistake has been reported. It may have been meant to declare any of these names.</summary>
internal sealed record BrokenStatement(IReadOnlyList<string> Names) : Statement;
