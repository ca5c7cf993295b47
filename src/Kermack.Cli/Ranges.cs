using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Continuation.Families;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Cli;

/// <summary>Reads the ranges of a bifurcation diagram, such as K=0.1..5.</summary>
internal static partial class Ranges
{
    public static List<ParameterRange> Read(CompartmentModel model, IReadOnlyList<string> texts, string flag) => texts.Count switch
    {
        0 => throw new InputException($"Say what to vary, as in: kermack bifurcate {model.Name} {flag} {Example(model)}"),
        > 2 => throw new InputException($"A diagram has one or two parameters, but {flag} is given {texts.Count} times."),
        _ => [.. texts.Select(text => Form().Match(text) is { Success: true, Groups: var parts }
            ? new ParameterRange(new Symbol(parts["name"].Value), Number(model, parts["from"].Value, flag), Number(model, parts["to"].Value, flag))
            : throw new InputException($"{flag} takes a name and a range, such as {Example(model)}, not '{text}'."
                + (text.Contains(':', StringComparison.Ordinal) ? " No number of points is needed: the steps are chosen as the curves bend." : "")))],
    };

    private static string Example(CompartmentModel model) => $"{(model.Parameters.Count > 0 ? model.Parameters[0].Name : "K")}=0.1..5";

    private static double Number(CompartmentModel model, string text, string flag) =>
        model.AtCurrentValues(ModelReader.ReadFormula(model, text, flag)).Evaluate() is var value && double.IsFinite(value)
            ? value
            : throw new InputException($"The ends of a range are numbers, or arithmetic on numbers and parameters, not {text}.");

    [GeneratedRegex(@"^\s*(?<name>[^=\s]+)\s*=(?<from>[^:]+?)\.\.(?<to>[^:.][^:]*|\.\d[^:]*)$")]
    private static partial Regex Form();
}
