using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Formats.Tables;
using Kermack.Inference.Likelihoods;
using Kermack.Language;
using Kermack.Models;
using Kermack.Simulation.Ensembles;

namespace Kermack.Inference.Fitting;

/// <summary>The maximum of a likelihood, with profile intervals for the unknowns and for what follows from them.</summary>
internal sealed class Fit
{
    private const int MostRestarts = 6,
        MostStarts = 100_000;

    private readonly FitRequest request;
    private readonly FittedReproduction reproduction;
    private readonly List<Descent> descents;

    public Fit(Likelihood likelihood, FitRequest request)
    {
        if (request.Starts is < 1 or > MostStarts)
        {
            throw new InputException($"--starts takes a number from 1 to {MostStarts:n0}, not {request.Starts}.");
        }

        (this.request, End) = (request, request.EndOf(likelihood.Data));
        Report[] reports = [.. ReportReader.ReadAll(likelihood.Written, request.Reports)];

        // The algebra of R0 takes about as long as a small search, so the two run side by side.
        object[] both =
        [
            .. OrderedWork.Run<object>(2, request.Threads, 1, job =>
                job == 0 ? Search.Of(likelihood, request) : new FittedReproduction(likelihood.Predictor.Varied)
            ),
        ];
        ((Likelihood, descents), reproduction) = ((Search)both[0], (FittedReproduction)both[1]);
        if (!HasSoundSlopes(descents[0].Loss.Point))
        {
            (Likelihood, descents) = Search.Of(
                likelihood with
                {
                    Predictor = likelihood.Predictor with { IsExact = false },
                },
                request
            );
        }

        request.Progress?.Report(1 / 3.0);
        Starts = descents.Count;
        var start = descents[0];
        for (int restarts = 0; ; restarts++)
        {
            (Best, HasConverged) = StartSearch.MinimiserOf(Likelihood).From(start.Loss.Point)!;
            Runaways = Runaway.Find(Likelihood, Best);
            Profiler = new Profiler(Likelihood, Best, descents.Select(descent => descent.Loss), Runaways);
            var traced = Estimate.Trace(
                Profiler,
                [.. Unknowns.Select((_, j) => Estimand.Of(Unknowns, j)), .. DerivedOf(reports)],
                request.Threads
            );
            traced = Estimate.Reconciled(Profiler, traced, request.Threads);
            (Estimates, Derived) = (traced[..Unknowns.Count], traced[Unknowns.Count..]);
            var better = traced.SelectMany(estimate => estimate.Points).MinBy(point => point.Drop)!;
            HasConverged &= !better.IsBetter;
            if (!better.IsBetter || restarts == MostRestarts || Likelihood.At(better.Point) is not { } improved)
            {
                break;
            }

            start = new Descent(improved, false);
        }

        request.Progress?.Report(2 / 3.0);
        var guesses = Fitting
            .Combinations.Guess(Likelihood, Best, Estimates)
            .Select(formula =>
                Estimand.Of(
                    Likelihood.Predictor,
                    new Report($"{formula}", formula, []),
                    Best.Point,
                    End,
                    isLogarithmic: formula is not Sum
                ) with
                {
                    Formula = formula,
                }
            );
        Combinations = Estimate
            .Trace(Profiler, [.. guesses.Where(guess => guess.At(Best.Point) is not null)], request.Threads)
            .FindAll(each => !each.IsVague);
        Prediction = Likelihood.Predictor.Run(Best.Point, Likelihood.Schedule);
        Remarks = [.. Data.Remarks, .. new FitChecks(this).All()];
        request.Progress?.Report(1);
    }

    public Likelihood Likelihood { get; }

    public DataSet Data => Likelihood.Data;

    public IReadOnlyList<Unknown> Unknowns => Likelihood.Unknowns;

    /// <summary>The end of the forecast, and of the runs that reports are taken from.</summary>
    public double End { get; }

    public Loss Best { get; }

    public bool HasConverged { get; }

    public Profiler Profiler { get; }

    /// <summary>One for each unknown.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>R0 if there is one, and then the reports.</summary>
    public IReadOnlyList<Estimate> Derived { get; }

    /// <summary>What the data determine of unknowns that they do not determine singly.</summary>
    public IReadOnlyList<Estimate> Combinations { get; }

    public IReadOnlyList<Runaway> Runaways { get; }

    /// <summary>At the best fit, for each reading of the data.</summary>
    public Prediction Prediction { get; }

    public IReadOnlyList<Remark> Remarks { get; }

    /// <summary>One for each observation. They cost more than the fit, and so wait until they are wanted.</summary>
    public IReadOnlyList<Band> Bands => field ??= Band.Of(this);

    public IReadOnlyList<string> ReproductionNotes => reproduction.Notes;

    public int Starts { get; }

    /// <summary>How many starts reached the best fit.</summary>
    public int Agreeing => descents.Count(descent => descent.Loss.Value < Best.Value + 10 * StartSearch.Agreement);

    /// <summary>The ends of the descents that converged, the best first.</summary>
    public IEnumerable<Loss> Optima => descents.Where(descent => descent.HasConverged).Select(descent => descent.Loss);

    public double LogLikelihood => -Best.Value;

    public double Aic => 2 * (Unknowns.Count + Best.Value);

    public int Threads => request.Threads;

    public double Residual(int reading) =>
        Likelihood
            .Observations[Likelihood.Schedule.Readings[reading].Series]
            .Noise.Residual(Likelihood.Schedule.Readings[reading].Value, Prediction.Centre(reading), Prediction.Shape(reading));

    /// <summary>The user's model with its observations, at the estimates rounded to ten digits.</summary>
    public CompartmentModel FittedModel()
    {
        var values = Estimates.ToDictionary(
            each => each.Name,
            Expr (each) =>
                Rationals.ParseDecimal(FormattableString.Invariant($"{Math.Abs(each.Value):e9}")) * (each.Value < 0 ? -1 : 1)
        );
        var model = Likelihood.Written;
        return model with
        {
            Parameters =
            [
                .. model.Parameters.Select(each => each with { Value = values.GetValueOrDefault(each.Name) ?? each.Value }),
            ],
            States =
            [
                .. model.States.Select(each =>
                    each with
                    {
                        Initial = values.GetValueOrDefault(each.InitialSymbol.Name, each.Initial),
                    }
                ),
            ],
        };
    }

    public string FittedText() =>
        ModelWriter.Write(FittedModel())
        + (Data.Clock.Label(0) is var origin && origin != "0" ? $"\n# t = 0 is {origin}.\n" : "");

    /// <summary>The rule for jumps does not cover one event that sets off another, so it is checked against differences.</summary>
    private bool HasSoundSlopes(double[] point)
    {
        var (predictor, schedule) = (Likelihood.Predictor, Likelihood.Schedule);
        if (!predictor.IsExact || !predictor.HasKinks)
        {
            return true;
        }

        // A little aside, since the best fit may lie on a kink.
        point = [.. point.Select((value, j) => value + (value + 0.01 < Unknowns[j].Most ? 1e-3 : -1e-3) * (1 + j % 3))];
        var (exact, rough) = (
            predictor.WithSlopes(point, schedule),
            (predictor with { IsExact = false }).WithSlopes(point, schedule)
        );
        var readings = Enumerable.Range(0, schedule.Readings.Count);
        return exact is not null
            && rough is not null
            && Enumerable
                .Range(0, point.Length)
                .All(j =>
                    readings.Sum(k => Math.Abs(exact.CentreSlope(k, j) - rough.CentreSlope(k, j)))
                    <= readings.Sum(k => 1e-3 * Math.Abs(rough.CentreSlope(k, j)) + 1e-6 * Math.Abs(rough.Centre(k)))
                );
    }

    private IEnumerable<Estimand> DerivedOf(Report[] reports)
    {
        var predictor = Likelihood.Predictor;
        reproduction.Check(predictor.Values(Best.Point));
        if (reproduction.Exists)
        {
            var r0 = reproduction.WrittenOut(ReportReader.Read(Likelihood.Written, Report.R0.Name));
            if (
                Estimand.Of(predictor, r0, Best.Point, End, isLogarithmic: true) is var estimand
                && estimand.At(Best.Point) is not null
            )
            {
                yield return estimand with
                {
                    Formula = Report.R0,
                };
            }
        }

        foreach (
            var report in reports
                .Where(report => report.Text.Trim() != Report.R0.Name || !reproduction.Exists)
                .DistinctBy(report => report.Text)
        )
        {
            var estimand = Estimand.Of(predictor, reproduction.WrittenOut(report), Best.Point, End, isLogarithmic: false);
            yield return estimand.At(Best.Point) is not null
                ? estimand
                : throw new ComputationException(
                    $"The report {report.Text} has no value at the best fit. Leave it out, or try it with sweep."
                );
        }
    }
}
