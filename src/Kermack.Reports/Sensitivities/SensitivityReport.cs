using System.Globalization;
using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Tables;
using Kermack.Inference.Sensitivity;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Prose;
using Kermack.Reports.Typography;
using Kermack.Reports.Writers;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Sensitivities;

/// <summary>Intervals on reports, the inputs that they owe their width to, and bands on paths.</summary>
internal sealed class SensitivityReport(SensitivityStudy study, IReadOnlyList<Response> responses) : IReport
{
    private PathBands? bands;

    public IReadOnlyList<Remark> Remarks =>
        [
            .. study.Remarks,
            .. responses.SelectMany(response => response.Remarks),
            .. bands is { Failed: > 0 }
                ? [new Remark($"The bands leave out {bands.Failed} runs that failed.", IsWarning: true)]
                : Array.Empty<Remark>(),
        ];

    private IReadOnlyList<Uncertain> Inputs => study.Request.Inputs;

    /// <summary>The inputs in the order of their total indices, the largest first.</summary>
    public static List<(Symbol Name, Influence Influence)> Ranked(IReadOnlyList<Uncertain> inputs, Response response) =>
        [
            .. inputs
                .Zip(response.Influences, (input, influence) => (input.Name, influence))
                .OrderByDescending(each => each.influence.Total.Value),
        ];

    public Document Document(bool isOnPaper)
    {
        var model = study.Analysis.Model;
        Phrase[] Summary(Response each) =>
            [
                $"{each.Name}",
                $"{each.Median.Value}",
                $"{each.Lower.Value} to {each.Upper.Value}",
                $"{each.Mean.Value}",
                $"{each.Deviation.Value:3}",
            ];
        Phrase[] Input(Uncertain each) =>
            [$"{each.Name}", $"{each.Quantile(0.5)}", $"{each.Quantile(0.025)} to {each.Quantile(0.975)}", $"{each.Written}"];
        Block[] paths =
            isOnPaper && Bands() is { } found
                ? [new FigureBlock("bands", () => SensitivityPlots.Paths(study.Analysis, found))]
                : [];
        return new Document(
            model.Title ?? model.Name,
            [.. responses.Take(3).Select(Headline), .. Remarks.Headline(isOnPaper)],
            [
                .. Remarks.Section(isOnPaper),
                new Section(
                    $"Inputs",
                    null,
                    [new Table(["Name", "Median", "Middle 95%", "Distribution"], [.. Inputs.Select(Input)])]
                ),
                new Section(
                    $"Results",
                    Standing.Numerical,
                    [new Table(["Report", "Median", "Middle 95%", "Mean", "SD"], [.. responses.Select(Summary)]), .. paths]
                ),
                .. responses.Where(response => response.Influences.Count > 0).Select(Drivers),
                new Section($"How to read it", null, [Explanation()]),
            ]
        );
    }

    public JsonObject Json()
    {
        static JsonObject Of(Sampled each) => new() { ["value"] = Finite(each.Value), ["error"] = Finite(each.Error) };
        static JsonObject Named(IEnumerable<(string Name, JsonObject Node)> items) =>
            new(items.Select(item => KeyValuePair.Create(item.Name, (JsonNode?)item.Node)));
        JsonObject Indices(Response response, Func<Influence, Sampled> index) =>
            Named(Inputs.Zip(response.Influences, (input, influence) => (input.Name.Name, Of(index(influence)))));
        JsonObject Whole(Response each) =>
            new()
            {
                ["mean"] = Of(each.Mean),
                ["sd"] = Of(each.Deviation),
                ["median"] = Of(each.Median),
                ["lower"] = Of(each.Lower),
                ["upper"] = Of(each.Upper),
                ["prcc"] = Indices(each, influence => influence.Prcc),
                ["sobol_first"] = Indices(each, influence => influence.First),
                ["sobol_total"] = Indices(each, influence => influence.Total),
            };

        return new JsonObject
        {
            ["reports"] = Named(responses.Select(response => (response.Name, Whole(response)))),
            ["runs"] = study.Sample.Runs,
            ["seed"] = study.Request.Seed,
            ["warnings"] = Remarks.Json(warnings: true),
            ["notes"] = Remarks.Json(warnings: false),
        };
    }

    public Figure Figure()
    {
        Figure[] figures =
        [
            .. responses
                .Where(response => response.Influences.Count > 0)
                .Select(response => SensitivityPlots.Indices(Inputs, response)),
            .. Bands() is { } found ? [SensitivityPlots.Paths(study.Analysis, found)] : Array.Empty<Figure>(),
        ];
        return figures.Length == 0
            ? throw new ComputationException("There are no indices and no bands to draw. For bands, give --to.")
            : new Figure([.. figures.SelectMany(figure => figure.Panels)])
            {
                Caption = Phrase.Join(" ", figures.Select(figure => figure.Caption).DistinctBy(PlainText.Of)),
            };
    }

    public (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table()
    {
        var found = Bands()
            ?? throw new InputException(
                "A .csv file holds the bands on the paths, which need --to. For the indices, write .json."
            );
        return (
            ["t", .. from column in found.Columns from share in PathBands.Shares select $"{column}_q{100 * share:g3}"],
            found.Times.Select(object[] (time, k) => [time, .. found.Quantiles.SelectMany(column => column[k]).Cast<object>()])
        );
    }

    private static Phrase WithError(Sampled index)
    {
        static string Fixed(double value) => (Math.Round(value, 3) + 0.0).ToString("0.000;−0.000", CultureInfo.InvariantCulture);
        return $"{(double.IsNaN(index.Value) ? "none" : Fixed(index.Value).PadLeft(6, ' '))}{(double.IsNaN(index.Error) ? "" : $" ± {Fixed(Math.Ceiling(1000 * index.Error) / 1000)}")}";
    }

    private PathBands? Bands() => bands = study.Bands;

    private Phrase Headline(Response response)
    {
        Phrase chief =
            Ranked(Inputs, response) is [var (name, first), var (_, second), ..]
            && first.Total.Value - second.Total.Value > first.Total.Error + second.Total.Error
                ? Say($" {name} matters most.")
                : Phrase.Empty;
        return $"{response.Name} is about {response.Median.Value:3}, and in 95% of runs between {response.Lower.Value:3} and {response.Upper.Value:3}.{chief}";
    }

    private Section Drivers(Response response) =>
        new(
            $"What {response.Name} depends on",
            Standing.Numerical,
            [
                new Table(
                    ["Input", "PRCC", "Sobol, alone", "Sobol, total"],
                    [
                        .. Ranked(Inputs, response)
                            .Select(
                                Phrase[] (each) =>
                                    [
                                        $"{each.Name}",
                                        WithError(each.Influence.Prcc),
                                        WithError(each.Influence.First),
                                        WithError(each.Influence.Total),
                                    ]
                            ),
                    ]
                ),
                new FigureBlock("indices", () => SensitivityPlots.Indices(Inputs, response)),
            ]
        );

    private Paragraph Explanation() =>
        new(
            $"PRCC runs from −1 to 1, and says how steadily a report falls or rises with an input ({Literature.Marino}). A Sobol index is the share of the report's "
                + $"variance that is due to an input, alone or in total with its interactions ({Literature.Saltelli}). "
                + $"± is the error of sampling, at 95%. From {(int)study.Sample.Runs} runs with independent inputs, and {new Code($"--seed {study.Request.Seed}")}."
        );
}
