using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Analysis;
using Kermack.Analysis.Infection;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

/// <summary>The next-generation method, step by step.</summary>
internal sealed class ReproductionSteps(ModelAnalysis analysis, Reproduction found) : Wording(analysis)
{
    private const int MostCompartments = 8,
        LongestEntry = 45;

    private static readonly Symbol F = new("F"),
        V = new("V"),
        K = new("K");

    public static Phrase Product => $"{F}{new Symbol("V⁻¹")}";

    /// <param name="matrices">F and V as they were shown; null if they were not.</param>
    public IEnumerable<Block> Blocks((Expr[][] F, Expr[][] V)? matrices)
    {
        var infected = found.Structure.Infected;
        yield return new Paragraph(
            $"The next-generation method ({Literature.Diekmann}; {Literature.VanDenDriesscheWatmough}) writes the rate "
                + $"of each infected compartment as its new infections less its net outflow by every other route."
        );
        if (infected.Count <= MostCompartments)
        {
            yield return new Table(
                ["compartment", "new infections", "net outflow"],
                [.. infected.Zip(found.Structure.NewInfections, Split)]
            );
        }

        yield return new Paragraph(
            $"{F} and {V} are the derivatives of these two by {Phrase.List(infected)}, at the disease-free state. "
                + $"An entry of {new Symbol("V⁻¹")} is the mean time that a case which starts in one compartment (its "
                + $"column) spends in another "
                + $"(its row). So {K} = {Product} counts the new cases that one case causes."
        );
        if (
            matrices is var (f, v)
            && found.Working is not null
            && NextGenerationSteps.Of(Notation, f, v) is { } steps
            && steps.InverseOfV.Concat(steps.Product).All(row => row.All(entry => IsShort(entry, LongestEntry)))
        )
        {
            yield return infected.Count == 1
                ? new Display(new Line(new Symbol("V⁻¹"), steps.InverseOfV[0][0]), new Line(K, steps.Product[0][0]))
                : new Matrices((new Symbol("V⁻¹"), steps.InverseOfV), (K, steps.Product));
        }

        if (found.Matrices is { Entries: { Count: > 0 and <= MostCompartments } entries } numbers && infected.Count > 1)
        {
            yield return new Paragraph(
                $"New cases appear only in {Phrase.List(entries.Select(k => infected[k]))}, so the other rows of {K} are "
                    + $"zero and add only zero eigenvalues. At these values the rest is"
            );
            yield return entries.Count == 1
                ? new Display(new Line(K) { Value = numbers.K[0][0] })
                : new Matrices((K, numbers.K.Map(Rounded)));
        }

        yield return new Paragraph($"{found.Name} is the largest eigenvalue of {K}.");
    }

    private Phrase[] Split(Symbol state, Expr infections)
    {
        var outflow = Expr.Add([
            .. infections.Terms,
            .. Analysis.Subject.Rates[Analysis.Model.IndexOf(state)].Terms.Select(term => -term),
        ]);
        return [$"{state}", $"{Analysis.Model.Abbreviate(infections)}", $"{Analysis.Model.Abbreviate(Simplified(outflow))}"];
    }
}
