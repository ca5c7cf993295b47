using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Kermack.Formats.Drafts;
using Kermack.Language;

namespace Kermack.Formats.Xpp;

/// <summary>One statement, or a part of one, with the line on which it starts.</summary>
internal sealed record XppLine(int Number, string Text);

/// <summary>The statements of an XPPAUT file: comments dropped, continued lines joined, and arrays written out.</summary>
internal sealed partial class XppLines(SourceFile file)
{
    private readonly List<XppLine> lines = [];
    private long characters;

    [GeneratedRegex(@"\[\s*([0-9]{1,6})\s*\.\.\s*([0-9]{1,6})\s*\]")]
    private static partial Regex Range { get; }

    [GeneratedRegex(@"\[([^\[\]]*)\]")]
    private static partial Regex Bracket { get; }

    [GeneratedRegex(@"^(?:([0-9]{1,6})|j(?:([-+*])([0-9]{1,6}))?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Subscript { get; }

    public List<XppLine> Read(string text)
    {
        Charge(0, text.Length);
        characters = 0;
        (XppLine Opening, List<XppLine> Body)? block = null;
        foreach (var line in Joined(text).TakeWhile(line => line.Text.ToLowerInvariant() is not ("d" or "done")))
        {
            if (line.Text[0] != '%')
            {
                if (block is { Body: var body })
                {
                    body.Add(line);
                }
                else
                {
                    Repeat(line, [line]);
                }
            }
            else if (block is var (opening, body))
            {
                Repeat(opening, body);
                block = null;
            }
            else if (Range.IsMatch(line.Text))
            {
                block = (line, []);
            }
        }

        return block is { Opening.Number: var open }
            ? throw file.Error(open, "This block is never closed. End it with a line that holds only %.")
            : lines;
    }

    private static long Whole(Group digits) => long.Parse(digits.Value, CultureInfo.InvariantCulture);

    private IEnumerable<XppLine> Joined(string text)
    {
        var (statement, first) = (new StringBuilder(), 0);
        foreach (var (index, raw) in (text.ReplaceLineEndings("\n") + "\n").Split('\n').Index())
        {
            string line = raw.Trim().Trim('\x1a');
            if (line.StartsWith("#include ", StringComparison.Ordinal))
            {
                throw file.Error(index + 1, "#include is not supported. Paste the other file in its place.");
            }

            line = line.StartsWith('"') ? "" : line.Split('#')[0].TrimEnd();
            first = statement.Length == 0 ? index + 1 : first;
            statement.Append(line.TrimEnd('\\'));
            if (!line.EndsWith('\\') && statement.ToString().Trim() is var whole)
            {
                statement.Clear();
                if (whole != "")
                {
                    yield return new XppLine(first, whole);
                }
            }
        }
    }

    private void Repeat(XppLine opening, List<XppLine> body)
    {
        var range = Range.Match(opening.Text);
        var (from, to) = range.Success ? (Whole(range.Groups[1]), Whole(range.Groups[2])) : (0, 0);
        if (from > to)
        {
            throw file.Error(opening.Number, $"The range [{from}..{to}] is empty. Put the smaller number first.");
        }

        Charge(opening.Number, (to - from + 1) * Math.Max(1, body.Sum(line => (long)line.Text.Length)));
        for (long j = from; j <= to; j++)
        {
            lines.AddRange(
                body.Select(line =>
                    line with
                    {
                        Text = Bracket.Replace(line.Text, found => Member(line, found, range.Success ? j : null)),
                    }
                )
            );
        }
    }

    /// <summary>What a bracket comes to. One that is no subscript stays, for the statement's own reader to refuse.</summary>
    private string Member(XppLine line, Match bracket, long? j)
    {
        var subscript = Subscript.Match(bracket.Groups[1].Value.Replace(" ", "", StringComparison.Ordinal));
        long? value =
            Range.IsMatch(bracket.Value) ? j
            : !subscript.Success ? null
            : subscript.Groups[1].Success ? Whole(subscript.Groups[1])
            : subscript.Groups[2].Value switch
            {
                "+" => j + Whole(subscript.Groups[3]),
                "-" => j - Whole(subscript.Groups[3]),
                "*" => j * Whole(subscript.Groups[3]),
                _ => j,
            };
        bool endsName = bracket.Index > 0 && XppFormula.IsNameLetter(line.Text[bracket.Index - 1]);
        return value is null ? bracket.Value
            : value >= 0 ? value.Value.ToString(CultureInfo.InvariantCulture)
            : endsName
                ? throw file.Error(
                    line.Number,
                    $"The subscript {SourceFile.Quote(bracket.Value)} is negative for j = {j}. Start the range later."
                )
            : string.Create(CultureInfo.InvariantCulture, $"({value})");
    }

    private void Charge(int line, long count)
    {
        if ((characters += count) > Limits.Characters)
        {
            throw file.Error(
                line,
                $"With its arrays written out, the file has more than {Limits.Characters:N0} characters. Make the model smaller."
            );
        }
    }
}
