using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Analysis.Global;
using Kermack.Analysis.Proofs;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

/// <summary>A Lyapunov proof written out as a paper would: the region, V, V′, and the invariance step.</summary>
internal sealed class ProofWords : Wording
{
    private readonly LyapunovProof proof;
    private readonly Func<RationalFunction, Expr> write;
    private readonly ProofFormulas formulas;

    private ProofWords(ModelAnalysis analysis, LyapunovProof proof, Func<RationalFunction, Expr> write)
        : base(analysis) => (this.proof, this.write, formulas) = (proof, write, new ProofFormulas(proof, write));

    /// <summary>Null if the proof is for the current values only.</summary>
    public GeneralProof? General { get; private init; }

    /// <summary>For which parameters it holds.</summary>
    public Phrase Scope =>
        Analysis.Model.Parameters.Count == 0 ? Phrase.Empty
        : General is null ? Say($", at these values")
        : General.Condition?.Shown switch
        {
            { IsOne: true } => $", for all parameter values",
            { } condition when IsShort(condition) || !General.IsStarred => $", whenever {condition}",
            _ => $", whenever it exists",
        };

    public IReadOnlyList<Symbol> Needed => proof.Needed;

    /// <summary>The end of the sentence that states the result.</summary>
    public Phrase Method =>
        formulas.Function is null ? Say($", since the equations are linear and stable.")
        : IsShort(formulas.Function, 2 * Readable) ? Say($", by LaSalle's principle{Limiting}, with")
        : $", by a Lyapunov function and LaSalle's principle{Limiting}.";

    private string Limiting => proof.Certificate.Limits.Count > 0 ? " in the limiting system" : "";

    private Symbol V => Notation.Unused("V", "L", "W");

    /// <summary>
    /// In symbols if that covers the current values, else in rounded numbers; null if there is no Lyapunov proof.
    /// </summary>
    public static ProofWords? For(ModelAnalysis analysis, GlobalStability found) =>
        found.IsGeneralNow ? InSymbols(analysis, found.General!)
        : found.Lyapunov is { } proof
            ? new ProofWords(analysis, proof, constant =>
                constant.Constant is { } exact && exact.Denominator < 100 && exact.Abs() < 1_000_000
                    ? exact
                    : Rounded(found.Numbers!.Number(constant))
            )
        : null;

    public static ProofWords InSymbols(ModelAnalysis analysis, GeneralProof general) =>
        new(analysis, general.Proof, constant =>
            analysis.Subject.Notation.Simplifier.Write(constant, general.IsStarred ? null : analysis.Reproduction?.Abbreviations)
        )
        {
            General = general,
        };

    /// <param name="label">The equilibrium, such as "the endemic state".</param>
    /// <param name="isFeatured">Whether V stands in the text, or only in the working.</param>
    public IEnumerable<Block> Blocks(Phrase label, bool isFeatured = true)
    {
        var display = formulas.Function is { } function ? new Display(new Line(V, function)) : null;
        bool isShown = isFeatured && IsShort(formulas.Function, 2 * Readable);
        return [.. isShown ? [display!] : Array.Empty<Block>(), new Working([.. Steps(label, display)])];
    }

    private IEnumerable<Block> Steps(Phrase label, Display? function)
    {
        yield return new Paragraph($"The proof for {label}{Scope}. {Region()}{(function is null ? "" : " Take")}");
        if (formulas.Function is not null)
        {
            var slope = formulas.Slope;
            var derivative = new Symbol(V.Name + "′");
            if (function is not null)
            {
                yield return function;
            }

            yield return new Paragraph(
                $"This is least at the equilibrium, whose values are starred"
                    + $"{(General is null ? " (constants are exact in the proof, and rounded here)" : "")}. Along a solution, "
                    + $"{derivative} is the sum of"
            );
            yield return new Display([.. slope.Select(term => new Line(term))]);
            yield return new Paragraph(
                slope.Any(term =>
                    term.Factors.Any(factor => factor is Sum && factor.Symbols.Any(Analysis.Model.StateSymbols.Contains))
                )
                    ? Say(
                        $"None is positive: in each bracket of ratios, their weighted geometric mean is one, and an arithmetic "
                            + $"mean is never less."
                    )
                    : $"None is positive."
            );
        }

        yield return new Paragraph(Invariance());
        if (proof.Invaders.Count > 0)
        {
            yield return new Paragraph(
                $"It remains to rule out a limit set on the boundary, where {V} is infinite. Such a set would be the one "
                    + $"equilibrium "
                    + $"without {Phrase.List(proof.Invaders)}; but near that, a positive weighted sum of them grows, so no "
                    + $"positive solution tends to it."
            );
        }
    }

    private Phrase Region()
    {
        var certificate = proof.Certificate;
        Phrase Level(Total total) => $"{total.Sum} = {write(total.Level)}";

        Total[] conserved = [.. proof.Claim.Conserved.SkipLast(proof.Claim.Census is null ? 0 : 1)];
        Symbol[] dropped = [.. proof.Claim.States.Except(certificate.Rates.Keys)];
        return Phrase.Join(
            " ",
            [
                conserved.Length == 0
                    ? Say($"Positive populations stay positive.")
                    : $"Positive populations stay positive, and keep {Phrase.List(conserved.Select(Level))}.",
                proof.Claim.Census is var (census, members) ? $"Write {census} = {members}." : Phrase.Empty,
                certificate.Limits.Count == 0
                    ? Phrase.Empty
                    : $"Every solution tends exponentially to the set where {Phrase.List(certificate.Limits.Select(Level))}, "
                        + $"so its limit set lies there.",
                dropped.Length == 0 ? Phrase.Empty : $"That removes {Phrase.List(dropped)}.",
                certificate.Bounds.Count > 0
                    ? Say($"Solutions are bounded, since {Phrase.List(certificate.Bounds)} cannot rise once large.")
                : certificate.Terms.Count == 0 ? Phrase.Empty
                : certificate.Limits.Count + conserved.Length > 0
                    ? Say($"The totals and {V}, which never rises, keep solutions bounded.")
                : $"{V} never rises, and grows with each of its states, so those are bounded.",
            ]
        );
    }

    private Phrase Invariance()
    {
        var steps = Phrase.List(
            formulas.Deductions.Select(
                Phrase (step) => IsShort(step.Value) ? Say($"{step.State} = {step.Value}") : $"{step.State} tied to the others"
            )
        );
        Phrase rest =
            proof.Rest.Count == 0
                ? Phrase.Empty
                : $"{Phrase.List(proof.Rest)} "
                    + $"obey{(proof.Rest.Count == 1 ? "s a stable linear equation" : " stable linear equations")}";
        return steps.IsEmpty
            ? Say($"{rest}, so every solution tends to the equilibrium.")
            : $"A solution along which these terms stay zero has, in turn, "
                + $"{steps}{(rest.IsEmpty ? Phrase.Empty : $"; then {rest}")}. "
                + $"So only the equilibrium can stay there, and by the invariance principle ({Literature.LaSalle}) every "
                + $"solution tends to it.";
    }
}
