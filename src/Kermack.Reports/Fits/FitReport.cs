using System.Text.Json.Nodes;
using Kermack.Formats.Tables;
using Kermack.Inference.Fitting;
using Kermack.Models;
using Kermack.Reports.Documents;
using Kermack.Reports.Figures;
using Kermack.Reports.Prose;
using Kermack.Reports.Writers;

namespace Kermack.Reports.Fits;

/// <summary>A fit in words, figures and numbers.</summary>
internal sealed class FitReport(Fit fit) : IReport
{
    private const int ForecastRows = 8;

    public IReadOnlyList<Remark> Remarks => fit.Remarks;

    private CompartmentModel Model => fit.Likelihood.Written;

    private Clock Clock => fit.Data.Clock;

    public static Phrase NameOf(Estimate estimate) => estimate.Of.Formula is { } formula ? Say($"{formula}") : $"{estimate.Name}";

    public Document Document(bool isOnPaper) =>
        new(
            Model.Title ?? Model.Name,
            [.. Headlines(), .. Remarks.Headline(isOnPaper)],
            [
                .. Remarks.Section(isOnPaper),
                new Section($"Estimates", fit.HasConverged ? Standing.Numerical : Standing.NotFound, [.. Estimates()]),
                new Section($"Fit to the data", null, [.. Agreement()]),
                .. fit.End > fit.Data.End
                    ? [new Section($"Forecast", Standing.Numerical, [.. Forecast()])]
                    : Array.Empty<Block>(),
                .. isOnPaper ? Appendices() : [],
            ]
        );

    public JsonObject Json() => FitJson.Of(fit);

    public Figure Figure() => new FitPlots(fit).Paths();

    public (IReadOnlyList<string> Headings, IEnumerable<object[]> Rows) Table()
    {
        var observed = fit.Likelihood.Schedule.Readings.ToLookup(
            reading => (reading.Series, reading.Time),
            object (reading) => reading.Value
        );
        return (
            ["series", "time", "t", "observed", "fitted", "lower", "upper", "predicted_lower", "predicted_upper"],
            from band in fit.Bands.Index()
            from point in band.Item.Points
            where point.IsReported
            from value in observed[(band.Index, point.Time)].DefaultIfEmpty("")
            select new[]
            {
                band.Item.Observation.Column,
                Clock.Label(point.Time),
                point.Time,
                value,
                point.Fitted,
                point.Lower,
                point.Upper,
                point.PredictedLower,
                point.PredictedUpper,
            }
        );
    }

    private static Phrase Interval(Estimate estimate)
    {
        // An interval that is narrow needs more digits to show that it has a width.
        double width = (estimate.Upper - estimate.Lower) / Math.Abs(estimate.Value) ?? 1;
        int digits = width > 0 ? (int)Math.Clamp(2 - Math.Log10(width), 4, 9) : 4;
        Phrase End(double? value, ProfileSide side) =>
            value is { } known
                ? Say($"{new Number(known, digits)}")
                : $"{(side.Kind == EndKind.Open ? "(open)" : "(not found)")}";
        return estimate.Of.IsFixed
            ? Say($"not estimated")
            : $"{End(estimate.Lower, estimate.Below)} to {End(estimate.Upper, estimate.Above)}";
    }

    private static Phrase Range(double lower, double upper) => $"{lower:3} to {upper:3}";

    private IEnumerable<Phrase> Headlines()
    {
        if (!fit.HasConverged)
        {
            yield return $"The fit did not converge. These are the best values that were reached.";
        }
        else if (fit.Estimates.Concat(fit.Derived).FirstOrDefault(each => each.Of.Formula == Report.R0) is { } r0)
        {
            yield return r0.Of.IsFixed ? Say($"{NameOf(r0)} = {r0.Value:3}, which depends on nothing that is estimated.")
            : r0.IsClosed ? Say($"{NameOf(r0)} = {r0.Value}, with a 95% interval from {Interval(r0)}.")
            : $"The data do not pin down {NameOf(r0)}: its 95% interval is {Interval(r0)}.";
        }
    }

    private IEnumerable<Block> Estimates()
    {
        IReadOnlyList<Phrase> Row(Estimate estimate)
        {
            double? bound = FitChecks.BoundOf(fit, estimate);
            string? meaning =
                bound is not null ? "on its bound"
                : fit.Combinations.Contains(estimate) ? "what the data determine"
                : estimate.Of.Index is null ? null
                : fit.Unknowns[estimate.Of.Index.Value].IsTime && Clock.Column.IsDated ? AsDates(estimate)
                : fit.Likelihood.Predictor.Varied.Model.Find(fit.Unknowns[estimate.Of.Index.Value].Name)?.Meaning;
            return [NameOf(estimate), $"{bound ?? estimate.Value}", Interval(estimate), $"{meaning}"];
        }

        yield return new Table(
            ["Name", "Estimate", "95% interval", "Remark"],
            [.. fit.Estimates.Concat(fit.Combinations).Concat(fit.Derived).Select(Row)]
        );
        foreach (string note in fit.ReproductionNotes)
        {
            yield return new Note($"On {Report.R0}: {note}");
        }
    }

    private string AsDates(Estimate time)
    {
        string Day(double? value) => value is { } known ? Clock.Label(Clock.ToModel(Math.Round(Clock.ToTable(known)))) : "?";
        return $"{Day(time.Value)} ({Day(time.Lower)} to {Day(time.Upper)})";
    }

    private IEnumerable<Block> Agreement()
    {
        var readings = fit.Likelihood.Schedule.Readings;
        Phrase unit = Clock.Column.IsDated && Clock.Scale == 1 ? Say($", and time is in days") : Phrase.Empty;
        yield return new Paragraph(
            $"{readings.Count} values of {Path.GetFileName(fit.Data.Name)}, from {Clock.Label(readings.Min(reading => reading.Time))} to {Clock.Label(fit.Data.End)}. "
                + $"The model starts at {Clock.Label(0)}{unit}."
        );
        yield return new Listing(string.Join('\n', fit.Likelihood.Observations));
        yield return new Paragraph(
            $"Log-likelihood {TwoPlaces(fit.LogLikelihood)}, AIC {TwoPlaces(fit.Aic)}. Of {fit.Starts} starts, {fit.Agreeing} reached this fit."
        );
        yield return new FigureBlock("fit", Figure);
        yield return new FigureBlock("residuals", new FitPlots(fit).Residuals);
        yield return new FigureBlock("profiles", new FitPlots(fit).Profiles);

        static Number TwoPlaces(double value) => new(value, Math.Max(1, 3 + (int)Math.Floor(Math.Log10(Math.Abs(value) + 0.01))));
    }

    private IEnumerable<Block> Forecast()
    {
        IEnumerable<IReadOnlyList<Phrase>> Rows(Band band, int series)
        {
            var ahead = band.Points.Where(point => point.Time > fit.Data.End && point.IsReported).ToList();
            int stride = (ahead.Count - 1) / ForecastRows + 1;
            return ahead
                .Where((_, k) => (ahead.Count - 1 - k) % stride == 0)
                .Select(
                    IReadOnlyList<Phrase> (point) =>
                        [
                            $"{FitPlots.NameOf(fit.Data.Series[series])}",
                            $"{Clock.Label(point.Time)}",
                            $"{point.Fitted:3}",
                            Range(point.Lower, point.Upper),
                            Range(point.PredictedLower, point.PredictedUpper),
                        ]
                );
        }

        yield return fit.Bands.SelectMany(Rows).ToList() is [_, ..] rows
            ? new Table(["Series", "Time", "Expected", "95% interval", "95% of new values"], rows)
            : new Paragraph(
                $"There is none: it needs a whole reporting period, and a series that takes nothing from other columns."
            );
        yield return new Paragraph($"This holds only if the model is right, and nothing changes that it does not know of.");
    }

    private Block[] Appendices() =>
        [
            new Section($"The fitted model", null, [new Listing(fit.FittedText())]),
            new Section(
                $"Method",
                null,
                [
                    new Paragraph(
                        $"The estimates maximise the likelihood, with slopes from {(fit.Likelihood.Predictor.IsExact ? "the forward sensitivity equations" : "central differences")}. "
                            + $"An interval holds the values at which the log-likelihood, with all other unknowns fitted again, is within 1.92 of its maximum ({Literature.Raue}). "
                            + $"The model is deterministic, and all scatter is taken to be independent error of observation."
                    ),
                ]
            ),
        ];
}
