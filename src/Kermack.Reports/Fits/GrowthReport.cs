using System.Text.Json.Nodes;
using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Prose;
using Kermack.Reports.Writers;

namespace Kermack.Reports.Fits;

/// <summary>The R0 that early growth implies.</summary>
internal sealed class GrowthReport(CompartmentModel model, EarlyGrowth growth) : IReport
{
    public IReadOnlyList<Remark> Remarks => growth.Remarks;

    private DataSet Data =>
        growth.Data ?? throw new InputException("A doubling time alone has no curve to write. Ask for .html or .json.");

    public Document Document(bool isOnPaper)
    {
        Phrase End(double? value) => value is { } known ? Say($"{known}") : $"(open)";
        Phrase Interval(Bracketed each) => growth.Data is null ? Phrase.Empty : $"{End(each.Lower)} to {End(each.Upper)}";
        Phrase[] Row(Phrase name, Bracketed each, string? unit) => [name, $"{each.Value}", Interval(each), $"{unit}"];
        string? time = model.TimeUnit ?? (growth.Data?.Clock is { Column.IsDated: true, Scale: 1 } ? "day" : null);
        Block[] source = growth.Data is { Series: [var series], Clock: var clock }
            ?
            [
                new Paragraph(
                    $"The rate is that of {series.Name} in {series.Data.Count} rows, from {clock.Label(series.Data[0].Time)} to {clock.Label(series.Data[^1].Time)}."
                ),
                new FigureBlock("growth", Figure),
            ]
            : [];
        Block[] blocks =
        [
            new Table(
                ["Name", "Estimate", "95% interval", "Unit"],
                [
                    Row($"growth rate", growth.Rate, time is null ? null : $"1/{time}"),
                    .. growth.DoublingTime is { } doubling ? [Row($"doubling time", doubling, time)] : Array.Empty<Phrase[]>(),
                    Row($"{Report.R0}", growth.R0, null),
                ]
            ),
            .. source,
            new Paragraph(
                $"The model grows at this rate if its transmission is multiplied by {growth.Scaling}. The durations of its stages are "
                    + $"taken as known, and other durations give another {Report.R0} ({Literature.WallingaLipsitch})."
            ),
        ];
        return new Document(
            model.Title ?? model.Name,
            [$"In this model, such growth implies {Report.R0} = {growth.R0.Value}.", .. Remarks.Headline(isOnPaper)],
            [.. Remarks.Section(isOnPaper), new Section($"Early growth", Standing.Numerical, blocks)]
        );
    }

    public JsonObject Json() =>
        new()
        {
            ["growth_rate"] = JsonOf(growth.Rate),
            ["doubling_time"] = JsonOf(growth.DoublingTime),
            ["derived"] = new JsonObject { ["R0"] = JsonOf(growth.R0) },
            ["transmission_factor"] = growth.Scaling,
            ["warnings"] = Remarks.Json(warnings: true),
            ["notes"] = Remarks.Json(warnings: false),
        };

    public Figure Figure()
    {
        var (data, clock) = (Data.Series[0].Data, Data.Clock);
        Point[] seen =
            [.. data.Where(datum => datum.Value > 0).Select(datum => new Point(clock.ToTable(datum.Time), datum.Value))],
            fitted = [.. data.Zip(growth.Fitted, (datum, mean) => new Point(clock.ToTable(datum.Time), mean))];
        var chart = new Chart(
            FitPlots.TimeAxis(clock, data[0].Time, data[^1].Time),
            Axis.LogAround($"{Data.Series[0].Name}", seen.Concat(fitted).Select(point => point.Y)),
            [new Curve(fitted, Colour.Blue) { Legend = $"exponential" }, .. FitPlots.Dots(seen, $"data")]
        );
        return new Figure(chart)
        {
            Caption =
                $"On this logarithmic scale exponential growth is a straight line. Counts of 0 are fitted, but cannot be drawn.",
        };
    }

    public (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table() =>
        (
            ["series", "time", "t", "observed", "fitted"],
            Data.Series[0]
                .Data.Zip(growth.Fitted, object[] (datum, mean) =>
                    [Data.Series[0].Name, Data.Clock.Label(datum.Time), datum.Time, datum.Value, mean]
                )
        );

    private static JsonObject? JsonOf(Bracketed? each) =>
        each is null
            ? null
            : new()
            {
                ["value"] = each.Value,
                ["lower"] = each.Lower,
                ["upper"] = each.Upper,
            };
}
