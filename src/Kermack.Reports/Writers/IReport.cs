using System.Text.Json.Nodes;
using Kermack.Formats.Tables;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Writers;

/// <summary>A result that can be had in words, as JSON, as its main figure, and as a table of its curves.</summary>
internal interface IReport
{
    /// <summary>What qualifies the result. A document holds them only on paper, since a terminal has a stream for them.</summary>
    IReadOnlyList<Remark> Remarks { get; }

    Document Document(bool isOnPaper);

    JsonObject Json();

    Figure Figure();

    /// <summary>A cell is text or a number.</summary>
    (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table();
}

internal static class Remarking
{
    extension(IReadOnlyList<Remark> remarks)
    {
        public Phrase[] Headline(bool isOnPaper) =>
            remarks.Count(remark => remark.IsWarning) is > 0 and var count
                ?
                [
                    $"Read the {(count == 1 ? "warning" : $"{count} warnings")}{(isOnPaper ? " below" : "")} before relying on this.",
                ]
                : [];

        public Block[] Section(bool isOnPaper) =>
            isOnPaper && remarks.Count > 0
                ?
                [
                    new Section(
                        $"{(remarks.Any(remark => remark.IsWarning) ? "Warnings" : "Notes")}",
                        null,
                        [
                            .. remarks
                                .OrderBy(each => !each.IsWarning)
                                .Select(
                                    Block (each) => each.IsWarning ? new Note($"{each.Text}") : new Paragraph($"{each.Text}")
                                ),
                        ]
                    ),
                ]
                : [];

        public JsonArray Json(bool warnings) =>
            [.. remarks.Where(each => each.IsWarning == warnings).Select(each => (JsonNode)each.Text)];
    }
}
