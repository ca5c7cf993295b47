using Kermack.Continuation.Families;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Cli.Flags;

/// <summary>Reads the ranges of a bifurcation diagram, such as K=0.1..5.</summary>
internal static class Ranges
{
    public static List<ParameterRange> Read(CompartmentModel model, IReadOnlyList<string> texts, string flag) =>
        texts.Count switch
        {
            0 => throw new InputException($"Say what to vary, as in: kermack bifurcate {model.Name} {flag} {Example(model)}"),
            > 2 => throw new InputException($"A diagram has one or two parameters, but {flag} is given {texts.Count} times."),
            _ =>
            [
                .. texts.Select(text =>
                    text.Contains('=')
                    && text.Contains("..", StringComparison.Ordinal)
                    && !text.Contains(':')
                    && ValueText.Variation(model, text, flag) is { Given: [var from, var to] } range
                        ? new ParameterRange(range.Name, from, to)
                        : throw new InputException(
                            $"{flag} takes a name and a range, such as {Example(model)}, not '{text}'."
                                + (
                                    text.Contains(':', StringComparison.Ordinal)
                                        ? " No number of points is needed: the steps are chosen as the curves bend."
                                        : ""
                                )
                        )
                ),
            ],
        };

    private static string Example(CompartmentModel model) =>
        $"{(model.Parameters.Count > 0 ? model.Parameters[0].Name : "K")}=0.1..5";
}
