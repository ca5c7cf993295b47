using System.Text.Json.Nodes;
using Kermack.Inference.Fitting;
using Kermack.Reports.Writers;
using static Kermack.Reports.Documents.JsonParts;

namespace Kermack.Reports.Fits;

internal static class FitJson
{
    public static JsonObject Of(Fit fit) =>
        new()
        {
            ["estimates"] = Named(fit, fit.Estimates),
            ["derived"] = Named(fit, fit.Derived),
            ["combinations"] = Named(fit, fit.Combinations),
            ["log_likelihood"] = fit.LogLikelihood,
            ["aic"] = fit.Aic,
            ["converged"] = fit.HasConverged,
            ["starts"] = fit.Starts,
            ["starts_agreeing"] = fit.Agreeing,
            ["values"] = fit.Likelihood.Schedule.Readings.Count,
            ["origin"] = fit.Data.Clock.Label(0),
            ["forecast"] = fit.End > fit.Data.End ? Forecast(fit) : null,
            ["warnings"] = fit.Remarks.Json(warnings: true),
            ["notes"] = fit.Remarks.Json(warnings: false),
        };

    private static JsonObject Named(Fit fit, IEnumerable<Estimate> estimates)
    {
        var all = new JsonObject();
        foreach (var estimate in estimates)
        {
            all[estimate.Name] = new JsonObject
            {
                ["value"] = Finite(estimate.Value),
                ["lower"] = Finite(estimate.Lower),
                ["upper"] = Finite(estimate.Upper),
                ["ends"] = new JsonArray(Word(estimate.Below), Word(estimate.Above)),
                ["on_bound"] = FitChecks.BoundOf(fit, estimate) is not null,
            };
        }

        return all;
    }

    private static JsonNode Word(ProfileSide side) =>
        side.Kind switch
        {
            EndKind.Closed => "closed",
            EndKind.Open => "open",
            _ => "not found",
        };

    private static JsonObject Forecast(Fit fit)
    {
        JsonNode Row(BandPoint point) =>
            new JsonObject
            {
                ["time"] = fit.Data.Clock.Label(point.Time),
                ["t"] = point.Time,
                ["fitted"] = Finite(point.Fitted),
                ["lower"] = Finite(point.Lower),
                ["upper"] = Finite(point.Upper),
                ["predicted_lower"] = Finite(point.PredictedLower),
                ["predicted_upper"] = Finite(point.PredictedUpper),
            };

        var all = new JsonObject();
        foreach (var (observation, points) in fit.Bands)
        {
            all[observation.Column] = new JsonArray([
                .. points.Where(point => point.Time > fit.Data.End && point.IsReported).Select(Row),
            ]);
        }

        return all;
    }
}
