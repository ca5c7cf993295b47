using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;

namespace Kermack.Reports.Fits;

/// <summary>The figures of a fit. Their times are the table's own, so that dates stay dates.</summary>
internal sealed class FitPlots(Fit fit)
{
    private const int MostMarkers = 120,
        MostProfiles = 24;

    private Clock Clock => fit.Data.Clock;

    private bool HasUnevenPeriods =>
        fit
            .Data.Series.Where((_, k) => fit.Likelihood.Observations.ElementAtOrDefault(k)?.Incidences.Count > 0)
            .Any(series =>
                series.Data.Select(datum => datum.Time - datum.Start).ToList() is var lengths
                && lengths.Max() > 1.2 * lengths.Min()
            );

    public static Axis TimeAxis(Clock clock, double start, double end)
    {
        double room = end > start ? 0.015 * (end - start) : 1;
        return new Axis(
            $"{(clock.Column.IsDated ? "date" : clock.Column.Heading)}",
            clock.ToTable(start - room),
            clock.ToTable(end + room)
        )
        {
            IsDated = clock.Column.IsDated && clock.ToTable(start - room) > 0 && clock.ToTable(end + room) < Clock.LastDay,
        };
    }

    public static Mark[] Dots(IReadOnlyList<Point> points, Phrase legend) =>
        points.Count > MostMarkers
            ? [new Cloud(points, Colour.Ink) { Legend = legend }]
            : [.. points.Select(point => new Marker(point, MarkerKind.Dot, Colour.Ink) { Legend = legend })];

    public static string NameOf(Series series) => series.IsDifferenced ? $"rise in {series.Name}" : series.Name;

    public Figure Paths() =>
        new([.. fit.Bands.Select(PathOf)])
        {
            Columns = fit.Bands.Count > 2 ? 2 : 1,
            Caption =
                $"The data and the fit. The confidence band is for the expected value at each time, and the prediction band for a new observation.{(HasUnevenPeriods ? " A row that covers a longer period has a higher value, and so has the fit." : "")}",
        };

    public Figure Residuals() =>
        new([.. fit.Likelihood.Observations.Select(ResidualsOf)])
        {
            Columns = fit.Likelihood.Observations.Count > 2 ? 2 : 1,
            Caption =
                $"Each value's distance from the fit, in standard deviations. If the model is right, about 19 in 20 lie between the dotted lines, in no pattern.",
        };

    public Figure Profiles()
    {
        var shown = fit.Estimates.Concat(fit.Combinations).Concat(fit.Derived).Where(each => !each.Of.IsFixed).ToList();
        return new Figure([.. shown.Take(MostProfiles).Select(ProfileOf)])
        {
            Columns = shown.Count is 2 or 4 ? 2 : 3,
            Caption =
                $"Profiles: how far the log-likelihood falls when one value is held and the others are fitted again. "
                + $"The 95% interval lies under the dotted line.{(shown.Count > MostProfiles ? $" The first {MostProfiles} are shown." : "")}",
        };
    }

    private static Chart ProfileOf(Estimate estimate)
    {
        const double Top = 2.6;
        var all = estimate.Points.DistinctBy(point => point.Level).ToList();

        // Between its points, a profile is nearly straight in the root of its drop.
        Point[] curve =
        [
            .. from pair in all.Zip(all.Skip(1))
            from k in Enumerable.Range(0, 9)
            let root = double.Lerp(pair.First.Root, pair.Second.Root, k / 8.0)
            select new Point(estimate.Of.Value(double.Lerp(pair.First.Level, pair.Second.Level, k / 8.0)), root * root / 2),
        ];
        double[] reach = [estimate.Value, .. curve.Where(point => point.Y <= Top).Select(point => point.X)];
        var name = FitReport.NameOf(estimate);
        var ends = new[] { estimate.Lower, estimate.Upper }.OfType<double>();
        return new Chart(
            reach.Min() > 0 && reach.Max() > 100 * reach.Min() ? Axis.LogAround(name, reach) : Axis.Around(name, reach),
            new Axis($"fall in log-likelihood", -0.1, Top),
            [
                new Rule(Profiler.Threshold, IsVertical: false, Colour.Grey),
                new Curve(curve, Colour.Blue),
                .. ends.Select(end => new Marker(new(end, Profiler.Threshold), MarkerKind.Dot, Colour.Blue)),
                new Marker(new(estimate.Value, 0), MarkerKind.Dot, Colour.Ink),
            ]
        )
        {
            Aspect = 0.7,
        };
    }

    private Chart PathOf(Band band, int series)
    {
        Point[] Line(Func<BandPoint, double> height) =>
            [.. band.Points.Select(point => new Point(Clock.ToTable(point.Time), height(point)))];
        Point[] data = [.. fit.Data.Series[series].Data.Select(datum => new Point(Clock.ToTable(datum.Time), datum.Value))];

        // A band that runs away must not flatten the data.
        double[] held = [0, .. data.Concat(Line(point => point.Fitted)).Select(point => point.Y)];
        double reach = 4 * (held.Max() - held.Min());
        var limits = band.Points.SelectMany(point => new[] { point.PredictedLower, point.PredictedUpper });
        double[] shown = [.. held, .. limits.Select(limit => Math.Clamp(limit, held.Min() - reach, held.Max() + reach))];

        // Log-normal errors make the smallest values count as much as the largest, so those must be seen too.
        double least = data.Min(point => point.Y);
        bool isLogarithmic = fit.Likelihood.Observations[series].Noise == Noise.LogNormal && held.Max() > 1000 * least;
        Phrase name = $"{NameOf(fit.Data.Series[series])}";
        return new Chart(
            TimeAxis(Clock, 0, fit.End),
            isLogarithmic ? Axis.LogAround(name, shown.Select(value => Math.Max(value, least / 10))) : Axis.Around(name, shown),
            [
                Region.Band(Line(point => point.PredictedLower), Line(point => point.PredictedUpper), Colour.Blue, 0.13) with
                {
                    Legend = $"95% prediction band",
                },
                Region.Band(Line(point => point.Lower), Line(point => point.Upper), Colour.Blue, 0.32) with
                {
                    Legend = $"95% confidence band",
                },
                .. fit.End > fit.Data.End
                    ? [new Rule(Clock.ToTable(fit.Data.End), IsVertical: true, Colour.Grey) { Legend = $"end of the data" }]
                    : Array.Empty<Mark>(),
                new Curve(Line(point => point.Fitted), Colour.Blue) { Legend = $"fit" },
                .. Dots(data, $"data"),
            ]
        )
        {
            Aspect = fit.Bands.Count == 2 ? 0.36 : 0.56,
        };
    }

    private Chart ResidualsOf(Observation observation, int series)
    {
        Point[] points =
        [
            .. fit
                .Likelihood.Schedule.Readings.Index()
                .Where(each => each.Item.Series == series)
                .Select(each => new Point(Clock.ToTable(each.Item.Time), fit.Residual(each.Index))),
        ];
        return new Chart(
            TimeAxis(Clock, 0, fit.Data.End),
            Axis.Around($"residual of {observation.Column}", [-2.5, 2.5, .. points.Select(point => point.Y)]),
            [
                new Rule(0, IsVertical: false, Colour.Grey, Stroke.Thin),
                new Rule(-2, IsVertical: false, Colour.Grey),
                new Rule(2, IsVertical: false, Colour.Grey),
                .. Dots(points, Phrase.Empty),
            ]
        )
        {
            Aspect = 0.3,
        };
    }
}
