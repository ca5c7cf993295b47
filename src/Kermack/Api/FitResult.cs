using Kermack.Algebra;
using Kermack.Inference.Fitting;
using Kermack.Language.Diagnostics;

namespace Kermack;

/// <summary>The best fit of a model to data. Read its <see cref="Warnings"/> before relying on it.</summary>
public sealed class FitResult
{
    private readonly Fit fit;

    internal FitResult(Fit fit)
    {
        (this.fit, Model) = (fit, new Model(fit.FittedModel()));
        Estimates = [.. fit.Estimates.Concat(fit.Combinations).Concat(fit.Derived).Select(each => new FittedValue(each))];
        Warnings = [.. fit.Remarks.Where(remark => remark.IsWarning).Select(remark => remark.Text)];
    }

    /// <summary>The model at the estimates.</summary>
    public Model Model { get; }

    /// <summary>The unknowns; any combinations of them that alone are determined; R0, if there is one; and the reports.</summary>
    public IReadOnlyList<FittedValue> Estimates { get; }

    /// <summary>At its maximum, constants included.</summary>
    public double LogLikelihood => fit.LogLikelihood;

    /// <summary>Akaike's criterion. Of two fits to the same data, the lower is preferred.</summary>
    public double Aic => fit.Aic;

    /// <summary>Whether the search ended at a maximum.</summary>
    public bool HasConverged => fit.HasConverged;

    /// <summary>The reasons for which the estimates or their intervals may be wrong, in words for people.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>One of the <see cref="Estimates"/>.</summary>
    /// <param name="name">Such as <c>beta</c>, <c>I(0)</c> or <c>R0</c>, or the text of a report.</param>
    /// <exception cref="InputException">There is none of that name.</exception>
    public FittedValue this[string name] =>
        Estimates.FirstOrDefault(each => each.Name == name)
        ?? throw new InputException(
            $"The fit has no estimate of {name}. It has {Spelling.List(Estimates.Select(each => each.Name))}."
        );

    /// <summary>An observed column at the times of its rows, and at more like them up to <see cref="FitOptions.To"/>.</summary>
    /// <param name="column">As its observation names it.</param>
    /// <param name="cancellationToken">Stops the work, with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">No such column is observed.</exception>
    public IReadOnlyList<PredictedValue> Predict(string column, CancellationToken cancellationToken = default) =>
        fit.Likelihood.Observations.Select(each => each.Column).ToList().IndexOf(column) is >= 0 and var series
            ?
            [
                .. DeepStack
                    .Run(() => fit.Bands[series], cancellationToken)
                    .Points.Where(point => point.IsReported)
                    .Select(point => new PredictedValue(point)),
            ]
            : throw new InputException(
                $"{column} is not observed. The fit has {Spelling.List(fit.Likelihood.Observations.Select(each => each.Column))}."
            );
}

/// <summary>An estimate with its 95% profile interval.</summary>
public sealed class FittedValue
{
    internal FittedValue(Estimate estimate) =>
        (Name, Value, Lower, Upper) = (estimate.Name, estimate.Value, estimate.Lower, estimate.Upper);

    /// <summary>What is estimated.</summary>
    public string Name { get; }

    /// <summary>Its value at the best fit.</summary>
    public double Value { get; }

    /// <summary>Null where the data set no lower limit, or none was found.</summary>
    public double? Lower { get; }

    /// <summary>Null where the data set no upper limit, or none was found.</summary>
    public double? Upper { get; }
}

/// <summary>What a fit expects of an observation at one time.</summary>
public sealed class PredictedValue
{
    internal PredictedValue(BandPoint point) =>
        (Time, Expected, Confidence, Prediction) = (
            point.Time,
            point.Fitted,
            (point.Lower, point.Upper),
            (point.PredictedLower, point.PredictedUpper)
        );

    /// <summary>In the model's time.</summary>
    public double Time { get; }

    /// <summary>The mean at the best fit; for a log-normal observation, the median.</summary>
    public double Expected { get; }

    /// <summary>A 95% interval for <see cref="Expected"/>.</summary>
    public (double Lower, double Upper) Confidence { get; }

    /// <summary>A 95% interval for a new observation.</summary>
    public (double Lower, double Upper) Prediction { get; }
}
