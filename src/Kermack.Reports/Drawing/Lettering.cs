using System.Globalization;
using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;
using Kermack.Reports.Typography;

namespace Kermack.Reports.Drawing;

/// <summary>Letters in one style. The level is −1 for a subscript and 1 for a superscript.</summary>
internal sealed record Run(string Text, bool IsItalic = false, int Level = 0);

/// <summary>One line of text in a figure.</summary>
internal sealed partial record Lettering(IReadOnlyList<Run> Runs, double Size)
{
    public const double ScriptScale = 0.75;

    // While a formula is a string, control characters mark its styles. No name can hold one.
    private const char Italic = '\u0001',
        Upright = '\u0002',
        Below = '\u0003',
        Above = '\u0004',
        Back = '\u0005';

    public bool IsBold { get; init; }

    public string Plain => string.Concat(Runs.Select(run => run.Text));

    /// <summary>The reader's fonts are unknown, so this errs on the wide side of the usual sans-serif ones.</summary>
    public double Width =>
        (IsBold ? 1.1 : 1) * Size * Runs.Sum(run => (run.Level == 0 ? 1 : ScriptScale) * run.Text.Sum(Advance));

    public static Lettering Of(Phrase phrase, double size) => Parse(Marked(phrase), size);

    /// <summary>The phrase in lines that fit a width, as far as its spaces allow.</summary>
    public static List<Lettering> Wrapped(Phrase phrase, double size, double width)
    {
        List<string> lines = [];
        foreach (string word in Marked(phrase).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Parse($"{lines[^1]} {word}", size).Width <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines.ConvertAll(line => Parse(line, size).Within(width));
    }

    /// <summary>Made a little smaller if it is too wide, and then cut short.</summary>
    public Lettering Within(double width)
    {
        var fitted = Width <= width ? this : this with { Size = Size * Math.Max(0.8, 0.999 * width / Width) };
        if (fitted.Width <= width)
        {
            return fitted;
        }

        double room = width / fitted.Size / (IsBold ? 1.1 : 1) - 1;
        var kept = Runs.Select(run =>
            run with
            {
                Text = string.Concat(
                    run.Text.EnumerateRunes().TakeWhile(letter => (room -= letter.ToString().Sum(Advance)) >= 0)
                ),
            }
        );
        return fitted with { Runs = [.. kept, new Run("…")] };
    }

    private static double Advance(char letter) =>
        letter switch
        {
            _ when char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark => 0,
            _ when " \u00A0\u202Fijl.,:;'|!·′Iι".Contains(letter) => 0.3,
            _ when "ftr()[]/-".Contains(letter) => 0.37,
            _ when "mwMW%…@—→∞".Contains(letter) || letter >= 0x2E80 => 0.95,
            _ when char.IsUpper(letter) || "+−=<>≤≥×±ωφψ&".Contains(letter) => 0.72,
            _ => 0.585,
        };

    private static string Marked(Phrase phrase) =>
        string.Concat(
            phrase.Parts.Select(part =>
                part switch
                {
                    Maths maths => Printer.Styled.Print(maths.Formula),
                    Number number => Marked(Digits.Of(number)),
                    _ => part.Plain().Replace(" = ", "\u00A0=\u00A0", StringComparison.Ordinal),
                }
            )
        );

    private static string Marked(Digits digits) =>
        (digits.IsNegative ? "−" : "")
        + (
            digits.Exponent is { } power
                ? $"{(digits.Mantissa == "1" ? "" : digits.Mantissa + "×")}10{Above}"
                    + $"{new Digits(power < 0, $"{Math.Abs(power)}", null)}{Back}"
                : digits.Grouped("\u202F")
        );

    private static Lettering Parse(string marked, double size)
    {
        var (runs, isItalic, levels) = (new List<Run>(), false, new Stack<int>());
        foreach (string piece in Controls().Split(marked).Where(piece => piece != ""))
        {
            switch (piece[0])
            {
                case Italic or Upright:
                    isItalic = piece[0] == Italic;
                    break;
                case Below or Above:
                    levels.Push(
                        levels.Count > 0 ? levels.Peek()
                        : piece[0] == Above ? 1
                        : -1
                    );
                    break;
                case Back:
                    levels.TryPop(out _);
                    break;
                default:
                    runs.Add(new Run(piece, isItalic, levels.FirstOrDefault()));
                    break;
            }
        }

        return new Lettering(runs, size);
    }

    [GeneratedRegex("([\u0001-\u0005])")]
    private static partial Regex Controls();

    private sealed class Printer : UnicodePrinter
    {
        public static readonly Printer Styled = new();

        protected override string Name(Symbol symbol)
        {
            var name = SetName.Of(symbol);
            return (name.IsItalic ? $"{Italic}{name.Stem}{Upright}" : name.Stem)
                + (name.Below == "" ? "" : $"{Below}{name.Below}{Back}")
                + name.Above
                + name.After;
        }

        /// <summary>A subscript ends plainly here, so only words and numbers need a dot.</summary>
        protected override string Juxtapose(IReadOnlyList<string> factors) =>
            string.Concat(
                factors.Select(
                    (factor, k) =>
                        k == 0 || (IsPlain(factor) && (IsPlain(factors[k - 1]) || char.IsDigit(factors[k - 1][0])))
                            ? factor
                            : "·" + factor
                )
            );

        protected override string Raise(string @base, Expr exponent) =>
            exponent is Constant or Symbol && Print(exponent) is var text && !text.Contains(Below) && !text.Contains(' ')
                ? $"{@base}{Above}{text}{Back}"
                : base.Raise(@base, exponent);

        private static bool IsPlain(string factor) => factor[0] is Italic or '(' or (>= 'Α' and <= 'Ω');
    }
}
