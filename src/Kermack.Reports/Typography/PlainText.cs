using Kermack.Algebra.Expressions;
using Kermack.Reports.Documents;

namespace Kermack.Reports.Typography;

/// <summary>Phrases with no markup, as for a terminal.</summary>
internal static class PlainText
{
    public const int Width = 100;

    /// <summary>Holds a formula together when its sentence is wrapped.</summary>
    public const char Tie = '\u00A0';

    public static string Of(Phrase phrase) => Tied(phrase).Replace(Tie, ' ');

    public static string Print(Expr formula) => UnicodePrinter.Instance.Print(formula);

    /// <summary>A comment in a model must not send control codes to the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static string Tied(Phrase phrase) =>
        string.Concat(
            phrase.Parts.Select(part =>
                part switch
                {
                    Maths maths => Print(maths.Formula) is { Length: < Width / 2 } brief
                        ? brief.Replace(' ', Tie)
                        : Print(maths.Formula),
                    Number number => Digits.Of(number).ToString(),
                    Code code => $"'{Printable(code.Text).Replace(' ', Tie)}'",
                    Reference reference => reference.Citation,
                    TheWorking => "'--working'",
                    _ => Printable(((Words)part).Text).Replace(" = ", $"{Tie}={Tie}", StringComparison.Ordinal),
                }
            )
        );

    /// <summary>The words of any part that is neither a formula nor code.</summary>
    public static string Plain(this Inline part) =>
        part switch
        {
            TheWorking => "The working",
            Words words => Printable(words.Text),
            _ => Of($"{part}"),
        };
}
