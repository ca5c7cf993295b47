using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Equilibria;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

internal sealed class ThresholdTopic(ModelAnalysis analysis) : Topic(analysis)
{
    public override string Key => "threshold";

    public override Finding? Finding => Analysis.Threshold;

    private Symbol R0 => Analysis.Reproduction!.Name;

    public override IEnumerable<(int, Phrase)> Headlines() =>
        Analysis.Threshold is { IsBackward: true }
            ? [(10, $"The bifurcation at {R0} = 1 is backward: pushing {R0} below 1 may not end the disease.")]
            : [];

    public override Section? Section() =>
        Analysis.Threshold is { } threshold ? Titled($"Threshold at {R0} = 1", threshold, Blocks(threshold)) : null;

    public override Phrase Absence() =>
        Analysis.Reproduction is null
            ? NoInfection
            : $"A bifurcation at {R0} = 1 needs an isolated disease-free equilibrium, constant rates, and an {R0} that is not "
                + $"zero.";

    public override JsonNode? Json() =>
        Analysis.Threshold is not { } threshold
            ? null
            : new JsonObject
            {
                ["direction"] = threshold.IsBackward switch
                {
                    true => "backward",
                    false => "forward",
                    null => null,
                },
                ["backward_when"] = threshold.BackwardWhen?.Plain.ToString(),
            };

    private IEnumerable<Block> Blocks(Threshold threshold)
    {
        var condition = threshold.BackwardWhen?.Shown;
        string always = condition is Constant ? ", whatever the parameters" : "";
        if (threshold.IsBackward is { } isBackward)
        {
            yield return new Paragraph(
                isBackward
                    ? Say(
                        $"The bifurcation is backward{always}: an unstable endemic state exists just below {R0} = 1, and "
                            + $"infection above its level "
                            + $"can persist there."
                    )
                    : $"The bifurcation is forward{always}: a small, stable endemic state appears as {R0} rises through 1."
            );
        }

        if (condition is not (null or Constant))
        {
            var sentence = new Paragraph(
                $"It is backward exactly when {condition}.{(threshold.IsRemote ? " No values that were tried meet this." : "")}"
            );
            yield return IsShort(condition, 2 * Readable) && !threshold.IsRemote ? sentence : new Working([sentence]);
        }

        if (threshold.Standing != Standing.NotFound)
        {
            var (v, w, f) = (new Symbol("v"), new Symbol("w"), new Symbol("f"));
            yield return new Working([
                new Paragraph(
                    $"Every contact is scaled by one factor until {R0} = 1. The Jacobian at the disease-free state "
                        + $"then has a simple zero eigenvalue, with right and left vectors {v} and {w}. The sign of "
                        + $"{w}·D²{f}({v},\u00A0{v}), the drift on the centre "
                        + $"manifold, is positive for a backward bifurcation and negative for a forward one "
                        + $"({Literature.CastilloChavezSong})."
                ),
            ]);
        }
    }
}
