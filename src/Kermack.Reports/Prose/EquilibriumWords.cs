using System.Numerics;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Global;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Prose;

/// <summary>
/// One equilibrium in words. It has a point and a stability if it exists at the current values, and may have formulas.
/// </summary>
internal sealed class EquilibriumWords(
    ModelAnalysis analysis,
    SteadyPoint? point,
    LocalStability? stability,
    EquilibriumFormula? formula
) : Wording(analysis)
{
    private const int MostStatesShown = 16;
    private const int MostEigenvaluesShown = 8;

    /// <summary>Conditions and eigenvalues longer than this go into the working.</summary>
    private const int Brief = 80;

    /// <summary>
    /// An equilibrium described earlier that is another root of the same equation. What they share is not repeated.
    /// </summary>
    public EquilibriumFormula? Sibling { get; init; }

    /// <summary>"the endemic state", or "the equilibrium at N = 75".</summary>
    public Phrase Label =>
        IsNamedByKind ? Place
        : point is not null ? Say($"the equilibrium at {Values(States, point.Values)}")
        : States.Where(IsZero).ToList() is { Count: > 0 } absent ? Say($"the equilibrium without {Phrase.List(absent)}")
        : $"the equilibrium with {Phrase.List(States)} present";

    /// <summary>"the endemic state", or "at N = 75".</summary>
    public Phrase Place => IsNamedByKind ? Say($"the {Kind!.ToLowerInvariant()} state") : $"at {Values(States, point!.Values)}";

    private bool IsNamedByKind =>
        Kind is not null
        && !Analysis
            .Equilibria.Current.Select(each => (Point: (SteadyPoint?)each.Point, each.Formula))
            .Concat(
                point is null ? Analysis.Equilibria.Others.Select(other => ((SteadyPoint?)null, (EquilibriumFormula?)other)) : []
            )
            .Where(other => other.Item1 != point || !ReferenceEquals(other.Item2, formula))
            .Any(other => new EquilibriumWords(Analysis, other.Item1, null, other.Item2).Kind == Kind);

    private IReadOnlyList<Symbol> States => point?.States ?? formula!.Source.System.States;

    private bool IsBorderline =>
        stability?.Type is EquilibriumType.Degenerate or EquilibriumType.Centre && formula?.Linearisation?.Stable is not null;

    private string? Kind =>
        Analysis.Reproduction?.Structure.Infected.Intersect(States).ToList() switch
        {
            null => null,
            var infected
                when infected.Count < States.Count
                    && States.All(IsZero)
                    && Analysis.Classes.AtValues?.Laws.Count == 0
                    && !Analysis.Reproduction.Structure.Contacts.All(term => !term.Sources.Any()) => "Empty",
            var infected => infected.TrueForAll(IsZero) ? "Disease-free" : "Endemic",
        };

    public static string Word(Verdict verdict) =>
        verdict == Verdict.SemiStable ? "semi-stable" : verdict.ToString().ToLowerInvariant();

    public static string Word(EquilibriumType type) => type.ToString().ToLowerInvariant();

    /// <summary>"Endemic state: stable focus".</summary>
    public Phrase Heading => Title();

    /// <summary>Its kind, place and eigenvalues at the current values, a line each.</summary>
    public Phrase Summary()
    {
        var values = stability!.Eigenvalues.Where(each => each.Imaginary >= 0).ToList();
        Phrase spectrum =
            values.Count == 0
                ? Say($"no eigenvalues: the rates are not smooth there")
                : $"eigenvalue{(stability.Eigenvalues.Count > 1 ? "s" : "")} {Phrase.List(values.Select(Complex))}";
        return $"{Heading}\n{Values(States, point!.Values)}\n{spectrum}";
    }

    public Section Section() =>
        new(
            Heading,
            stability?.Standing,
            [
                .. Location(),
                .. Conditions(),
                .. Spectrum(),
                .. Oscillation(),
                .. stability is null ? [] : Caveats(stability),
                .. Steps(),
            ]
        );

    private Phrase Title()
    {
        Phrase name =
            Kind is "Endemic"
            && States
                .Where(state => IsZero(state) && (!IsNamedByKind || Analysis.Reproduction!.Structure.Infected.Contains(state)))
                .ToList()
                is { Count: > 0 } absent
                ? $"Endemic state without {Phrase.List(absent)}"
            : Kind is { } kind ? $"{kind} state"
            : States.Count > 1 && States.Any(IsZero) && !States.All(IsZero)
                ? Say($"Equilibrium without {Phrase.List(States.Where(IsZero))}")
            : $"Equilibrium";
        Phrase verdict = stability switch
        {
            null => Analysis.Subject.Values.IsComplete ? Say($", at other values") : $"",
            { Type: EquilibriumType.Degenerate } => $": {Word(stability.Verdict)}",
            { Type: EquilibriumType.Centre, Verdict: Verdict.Marginal } => $": a centre of the linearised equations",
            { Type: EquilibriumType.Node } when stability.Eigenvalues.Count <= 1 => $": {Word(stability.Verdict)}",
            _ => $": {Word(stability.Verdict)} {Word(stability.Type)}",
        };
        return $"{name}{verdict}";
    }

    private static Phrase Complex(Complex value) =>
        value.Imaginary == 0 ? $"{value.Real}"
        : value.Real == 0 ? Say($"±{value.Imaginary}i")
        : $"{value.Real}\u00A0±\u00A0{value.Imaginary}i";

    /// <summary>The formulas that the text may show, whose names need explaining.</summary>
    public static IEnumerable<Expr> FormulasOf(EquilibriumFormula formula) =>
        [
            .. formula.Values.Select(value => value.Shown),
            .. new[] { formula.Exists?.Shown, formula.Linearisation?.Stable?.Shown }.Where(each => IsShort(each)).OfType<Expr>(),
            .. BriefFactors(formula) ?? [],
        ];

    /// <summary>The roots and other factors of the characteristic polynomial; null unless all are brief.</summary>
    private static Expr[]? BriefFactors(EquilibriumFormula? formula) =>
        formula?.Linearisation?.Factors?.Select(factor => factor.Roots is [var root] ? root : factor.Polynomial).ToArray()
            is { } written
        && written.All(each => IsShort(each, Brief))
            ? written
            : null;

    private bool IsZero(Symbol state) => point is not null ? point[state] == 0 : FormulaOf(state)!.IsZero;

    private Expr Starred(Expr shown) =>
        shown.Substitute(name => Analysis.Model.StateSymbols.Contains(name) ? ProofFormulas.Star(name) : null);

    private Expr? FormulaOf(Symbol state) => formula?.Values[States.ToList().IndexOf(state)].Shown;

    private IEnumerable<Block> Location()
    {
        var unknown = formula?.Source.Unknown;
        bool IsWritten(Symbol state) =>
            FormulaOf(state) is { } shown
            && shown != state
            && (Sibling is null || state == unknown)
            && IsShort(shown, point is null && state != unknown && Sibling is null ? 4 * Readable : Readable);

        Symbol[] zeros = [.. States.Where(IsZero)],
            written = [.. States.Except(zeros).Where(IsWritten)];
        Symbol[] bare = point is null ? [] : [.. States.Except(zeros).Except(written)];
        List<Line> lines =
        [
            .. States
                .Where(state => written.Contains(state) || (written.Length > 0 && bare.Contains(state)))
                .Take(MostStatesShown)
                .Select(state => new Line([
                    ProofFormulas.Star(state),
                    .. written.Contains(state) ? [Starred(FormulaOf(state)!)] : Array.Empty<Expr>(),
                ])
                {
                    Value = point?[state],
                }),
            .. zeros.Length is > 0 and <= MostStatesShown
                ? [new Line([.. zeros.Select(ProofFormulas.Star), 0])]
                : Array.Empty<Line>(),
        ];
        if (written.Length == 0 && bare.Length > 0)
        {
            yield return new Paragraph($"It lies at {Values(States, point!.Values)}.");
        }
        else if (written.Length > 0 || Sibling is null)
        {
            yield return new Display(lines);
        }

        if (unknown is not null && States.Contains(unknown) && !IsWritten(unknown))
        {
            string which =
                formula!.Source.Root is null || formula.Source.Root.Nodes().Any(node => node is Call) ? "a"
                : formula.Source.Branch == 0 ? "the larger"
                : "the smaller";
            Block[] equation = Sibling is not null
                ?
                [
                    new Paragraph(
                        $"Here {ProofFormulas.Star(unknown)} is {(which == "a" ? "another" : which)} root of the same equation."
                    ),
                ]
                :
                [
                    new Paragraph($"Here {ProofFormulas.Star(unknown)} is {which} root of"),
                    new Display(new Line(Starred(formula.Equation!.Shown), 0)),
                ];
            foreach (var block in IsShort(formula.Equation!.Shown, 3 * Readable) ? equation : [new Working(equation)])
            {
                yield return block;
            }
        }
    }

    private IEnumerable<Block> Conditions()
    {
        var (exists, stable) = (formula?.Exists?.Shown, formula?.Linearisation?.Stable?.Shown);
        bool isAlways = exists is { IsOne: true };
        Phrase existence =
            isAlways ? $"always exists"
            : exists is null ? Say($"")
            : $"exists for {Starred(exists)}";
        Phrase stability = stable switch
        {
            null => $"",
            _ when stable is not Constant && stable == Sibling?.Linearisation?.Stable?.Shown => $"",
            { IsOne: true } => isAlways ? Say($"is always stable") : $"is stable whenever it exists",
            { IsZero: true } => $"is never stable",
            _ => $"is {(isAlways || !IsShort(exists) ? "" : "then ")}stable exactly when {Starred(stable)}",
        };
        string subject = IsBorderline ? "These values are a borderline case. In general it" : "It";
        Block[] Sentence(params Phrase[] clauses) =>
            clauses.All(clause => clause.IsEmpty) ? [] : [new Paragraph($"{subject} {Phrase.Join(", and ", clauses)}.")];
        Phrase If(bool holds, Phrase clause) => holds ? clause : Phrase.Empty;

        return
        [
            .. Sentence(If(IsShort(exists), existence), If(IsShort(stable), stability)),
            .. Sentence(If(!IsShort(exists), existence), If(!IsShort(stable), stability)).Select(block => new Working([block])),
        ];
    }

    private IEnumerable<Block> Spectrum()
    {
        var numbers = (stability?.Eigenvalues ?? []).Where(each => each.Imaginary >= 0).Select(Complex).ToList();
        Phrase listed =
            numbers.Count > MostEigenvaluesShown
                ? $"{Phrase.Join(", ", numbers.Take(MostEigenvaluesShown))} and others further left"
                : Phrase.List(numbers);
        var factors = Sibling is null ? formula?.Linearisation?.Factors : null;
        string noun =
            (stability?.Eigenvalues.Count ?? formula?.Linearisation?.States.Count) == 1
                ? "The eigenvalue is"
                : "The eigenvalues are";
        if (factors is not null && BriefFactors(formula)?.Any(each => each is not Constant) == true)
        {
            var parts = factors.Select(
                Phrase (factor) =>
                    factor.Roots is [var root] ? Say($"{Starred(root)}") : $"the roots of {Starred(factor.Polynomial)}"
            );
            yield return new Paragraph($"{noun} {Phrase.List(parts)}{(numbers.Count > 0 ? $"; now {listed}" : Phrase.Empty)}.");
        }
        else if (numbers.Count > 0)
        {
            yield return new Paragraph($"{noun} {listed}.");
        }
    }

    private IEnumerable<Block> Oscillation()
    {
        var symbolic = formula?.Linearisation?.Oscillation;
        Phrase when =
            symbolic?.When.Shown is { } condition && IsShort(condition, Brief)
                ? condition.IsOne
                    ? Say($"Paths near it always oscillate")
                    : $"Paths near it oscillate when {Starred(condition)}"
                : $"";
        Phrase Length(Formula? written, double? value) =>
            Phrase.Join(
                " = ",
                [
                    IsShort(written?.Shown, Brief) ? $"{Starred(written!.Shown)}" : Phrase.Empty,
                    value is { } time ? Duration(time) : Phrase.Empty,
                ]
            );

        bool isNow = stability is { Period: not null, Type: not EquilibriumType.Saddle };
        if (!isNow && (when.IsEmpty || stability?.Type == EquilibriumType.Saddle))
        {
            yield break;
        }

        var period = Length(symbolic?.Period, isNow ? stability!.Period : null);
        var efolding = Length(IsBorderline ? null : symbolic?.EFolding, isNow ? stability!.EFolding : null);
        yield return new Paragraph(
            $"{(when.IsEmpty ? $"Paths near it oscillate" : when)}{(!isNow && stability is not null ? " (not now)" : "")}"
                + $"{(period.IsEmpty ? Phrase.Empty : $", with the period {period}")}"
                + $"{(efolding.IsEmpty ? Phrase.Empty : $"{(period.IsEmpty ? ", with" : " and")} the e-folding time {efolding}")}."
        );
    }

    private IEnumerable<Block> Steps()
    {
        if (
            formula?.Linearisation is not { States.Count: > 0 } linear
            || !linear.Jacobian.All(row => row.All(entry => IsShort(entry)))
        )
        {
            yield break;
        }

        var characteristic = linear.Factors is null ? null : Expr.Multiply(linear.Factors.Select(factor => factor.Polynomial));
        Block[] polynomial = IsShort(characteristic, 6 * Readable)
            ? [new Paragraph($"and its characteristic polynomial is"), new Display(new Line(Starred(characteristic!)))]
            : [];
        Expr[] known = [.. linear.Factors?.SelectMany(factor => factor.Roots) ?? []];
        Block[] roots =
            known.Length > 1 && known.All(each => IsShort(each))
                ?
                [
                    new Paragraph(
                        $"Its roots {(known.Length == linear.States.Count ? "are" : "include")} "
                            + $"{Phrase.List(known.Select(Starred))}."
                    ),
                ]
                : [];
        yield return new Working([
            new Paragraph($"There the Jacobian is"),
            new Matrices((new Symbol("J"), linear.Jacobian.Map(Starred))),
            .. polynomial,
            .. roots,
            .. Criterion(linear),
        ]);
    }

    /// <summary>The textbook test for two states, and where the period comes from.</summary>
    private IEnumerable<Block> Criterion(Linearisation linear)
    {
        if (linear.Factors is [_] && linear.Jacobian is [[var a, var b], [var c, var d]])
        {
            yield return new Deferred(() =>
                [
                    new Paragraph(
                        $"Both roots have negative real parts exactly when the trace is negative and the determinant positive:"
                    ),
                    new Display(
                        new Line(new Symbol("trace"), Starred(Simplified(a + d))),
                        new Line(new Symbol("determinant"), Starred(Simplified(a * d - b * c)))
                    ),
                ]
            );
        }

        if (stability is { Period: not null, Type: not EquilibriumType.Saddle })
        {
            yield return new Paragraph(
                $"The period is 2π over the imaginary part of the least damped complex pair, and the e-folding time "
                    + $"is 1 over the size of its real part."
            );
        }
    }
}
