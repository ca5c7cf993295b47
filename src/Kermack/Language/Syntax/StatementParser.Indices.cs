using System.Globalization;
using Kermack.Language.Diagnostics;

namespace Kermack.Language.Syntax;

// index a, b = child, adult
internal sealed partial class StatementParser
{
    private const string IndexForm =
        "Write index a, b = child, adult or index k = 1..20. A label is a whole number or a name, such as age0_4.";

    private IndexStatement ReadIndices(Token keyword)
    {
        var (indices, labels) = (new List<NameSyntax>(), new List<NameSyntax>());
        do
        {
            indices.Add(ReadListedName(keyword));
        } while (AcceptListComma());

        if (!cursor.Accept("="))
        {
            throw cursor.Fail(Mistake.BadIndex, cursor.Current.Place, "An index needs = and its labels.", IndexForm);
        }

        do
        {
            var first = cursor.Take();
            labels.AddRange(ReadLabels(first, labels.Count).Select(label => new NameSyntax(label, first.Place)));
        } while (AcceptComma());

        return cursor.Current.Text is "" or "."
            ? new IndexStatement(indices, labels)
            : throw cursor.Fail(
                Mistake.BadIndex,
                cursor.Current.Place,
                $"{cursor.Quote(cursor.Current.Place)} cannot be part of a label.",
                IndexForm
            );
    }

    private IEnumerable<string> ReadLabels(Token first, int earlier)
    {
        if (!cursor.Accept(".."))
        {
            return
            [
                Subscripts.Label(first) ?? throw cursor.Fail(Mistake.BadIndex, first.Place, "A label is needed here.", IndexForm),
            ];
        }

        if (Subscripts.WholeNumber(first) is not { } from || Subscripts.WholeNumber(cursor.Take()) is not { } to || to < from)
        {
            throw cursor.Fail(
                Mistake.BadIndex,
                cursor.Since(first.Place),
                "A range runs upwards between two whole numbers of up to 9 digits.",
                "Write both as plain numbers: 1..20."
            );
        }

        return earlier + to - from < Limits.States
            ? Enumerable.Range(from, to - from + 1).Select(label => label.ToString(CultureInfo.InvariantCulture))
            : throw cursor.Fail(
                Mistake.TooLarge,
                cursor.Since(first.Place),
                $"An index can have at most {Limits.States:N0} labels.",
                "Use fewer, wider groups."
            );
    }
}
