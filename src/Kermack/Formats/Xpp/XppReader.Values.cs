using System.Globalization;
using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Drafts;

namespace Kermack.Formats.Xpp;

// Lists of values: par, number, init and @.
internal sealed partial class XppReader
{
    [GeneratedRegex(@"(?<name>[^\s,;=]+)(?:\s*=\s*(?<value>[^\s,;]*))?")]
    private static partial Regex Pair { get; }

    /// <summary>Commas or spaces part the items. One with no value is zero.</summary>
    private static List<(string Name, XppLine Value)> Pairs(XppLine list) =>
        [
            .. Pair.Matches(list.Text)
                .Select(item =>
                    (
                        item.Groups["name"].Value,
                        list with
                        {
                            Text = item.Groups["value"] is { Success: true } value ? value.Value : "0",
                        }
                    )
                ),
        ];

    private string Checked(string name, int line) =>
        Identifier.IsMatch(name)
            ? name
            : throw File.Error(
                line,
                $"{SourceFile.Quote(name)} is not a name. Write a list such as a=1,b=0.5, with no spaces or commas inside a value."
            );

    private void ReadValues(XppLine list, XppKind kind)
    {
        foreach (var (name, value) in Pairs(list))
        {
            var variable = scope.Declare(Checked(name, list.Number), kind, list.Number);
            pending.Add((Stage.Numbers, () => variable.Start = Value(name, value)));
        }
    }

    private void ReadInitial(string name, XppLine value) => pending.Add((Stage.Formulas, () =>
            {
                var state = scope.Variable(
                    Checked(name.EndsWith("(0)", StringComparison.Ordinal) ? name[..^3] : name, value.Number),
                    value.Number
                );
                state.Start =
                    scope.KindOf(state.Symbol) == XppKind.State
                        ? Value($"{state.Symbol}(0)", value)
                        : throw File.Error(
                            value.Number,
                            $"{name} has an initial value, but no differential equation. Give it one, or remove the value."
                        );
            }
    ));

    private Expr Value(string name, XppLine value)
    {
        var formula = scope.Read(value);
        if (!double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            File.Warn(
                value.Number,
                $"{name} is taken as {SourceFile.Quote(value.Text)}. XPPAUT itself reads only the number that a value starts with, or 0.",
                "Write a plain number, if both are to give the same result."
            );
        }

        return formula;
    }

    /// <summary>Most options are about windows and solvers. These are the ones that change what the equations mean.</summary>
    private void ReadOptions(XppLine list)
    {
        foreach (var (name, value) in Pairs(list))
        {
            Expr Number() =>
                scope.Read(value) is Constant number
                    ? number
                    : throw File.Error(list.Number, $"The option {name} takes a number.");

            switch (name.ToLowerInvariant(), value.Text.ToLowerInvariant())
            {
                case ("meth" or "method", ['d' or '0', ..]):
                    throw File.Error(
                        list.Number,
                        "Difference equations (meth=discrete) are not supported. Write the model as differential equations."
                    );
                case ("meth" or "method", ['e', ..]):
                    File.Warn(
                        list.Number,
                        "The file asks for Euler's method, but the equations are solved accurately, so results can differ from XPPAUT's.",
                        "To take the same steps, simulate the file in XPPAUT."
                    );
                    break;
                case ("fold", _):
                    throw File.Error(
                        list.Number,
                        "Variables on a torus (fold) are not supported. Remove the option, and wrap the angle with mod where it is used."
                    );
                case ("total", _):
                    draft.EndTime = Number().Coefficient is { IsPositive: true } total ? total : null;
                    break;
                case ("dt", ['-', ..]):
                    throw File.Error(
                        list.Number,
                        "Running backwards (a negative dt) is not supported. Change the sign of each equation instead."
                    );
                case ("t0", _) when Number() is { IsZero: false } start:
                    scope.Time = Symbol.Time + start;
                    File.Warn(
                        list.Number,
                        $"The file starts at t0 = {start}, and times are counted from there: its own t is {scope.Time}.",
                        $"Add {start} to each time in the results."
                    );
                    break;
            }
        }
    }
}
