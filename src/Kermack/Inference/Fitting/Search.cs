using Kermack.Inference.Likelihoods;

namespace Kermack.Inference.Fitting;

/// <summary>A search for the best fit, in which a point that is too hard to solve is given up.</summary>
/// <param name="Likelihood">With the limit on the solver's steps that was used.</param>
/// <param name="Descents">At least one, the best first.</param>
internal sealed record Search(Likelihood Likelihood, List<Descent> Descents)
{
    public static Search Of(Likelihood likelihood, FitRequest request)
    {
        long usual = 10_000 + 50 * likelihood.Schedule.Readings.Count;
        Likelihood Within(long steps) =>
            likelihood with
            {
                Predictor = likelihood.Predictor with { Options = likelihood.Predictor.Options with { MostSteps = steps } },
            };
        long WorkAt(double[] point) => Within(1_000_000).Predictor.TryRun(point, likelihood.Schedule)?.Work ?? 0;

        // A guess may be slow only because it is wrong, as when it cycles far too fast. So quick points are tried alone first.
        long work = WorkAt(likelihood.Guess);
        if (
            work > usual / 4
            && new StartSearch(Within(usual / 2)).Run(request.Starts, request.Threads) is [var quick, ..] early
            && StartSearch.IsSettled(early)
            && new StartSearch(Within(usual + work)) is var judge
            && judge.Misfit(quick.Loss.Point) < judge.Misfit(likelihood.Guess) / 10
        )
        {
            return new Search(Within(usual + 20 * WorkAt(quick.Loss.Point)), early);
        }

        var limited = Within(usual + 20 * work);
        if (new StartSearch(limited).Run(request.Starts, request.Threads) is [var best, ..] found)
        {
            FitChecks.RequirePossible(limited, best.Loss.Point);
            return new Search(limited, found);
        }

        // Running the guess says what is wrong.
        FitChecks.RequirePossible(limited, limited.Guess);
        throw new ComputationException("The likelihood has no slope at any start. Give a guess nearer to the data, with --set.");
    }
}
