using System.Numerics;
using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Steady;

namespace Kermack.Analysis.Stability;

internal enum Verdict
{
    Stable,
    Unstable,
    SemiStable,

    /// <summary>Neither linear nor higher terms decide.</summary>
    Marginal,
}

internal enum EquilibriumType
{
    Node,
    Focus,
    Saddle,
    Centre,
    Degenerate,
}

/// <summary>What becomes of feasible states near an equilibrium, at the current values.</summary>
internal sealed record LocalStability(Verdict Verdict, EquilibriumType Type, IReadOnlyList<Complex> Eigenvalues) : Finding
{
    /// <summary>Of the least damped complex pair.</summary>
    public double? Period => LeastDamped is { } pair ? 2 * Math.PI / pair.Imaginary : null;

    /// <summary>Of that pair, or else of the slowest eigenvalue. Null where that neither grows nor decays.</summary>
    public double? EFolding =>
        (LeastDamped?.Real ?? Eigenvalues.Select(each => Math.Abs(each.Real)).DefaultIfEmpty(0).Min()) is not 0 and var rate
            ? 1 / Math.Abs(rate)
            : null;

    private Complex? LeastDamped => Eigenvalues.Where(each => each.Imaginary > 0).Cast<Complex?>().FirstOrDefault();

    public static LocalStability Of(ConservedClass system, SteadyPoint point)
    {
        if (Switches.SmoothAround(system, point) is not { } smooth || Spectrum.Of(smooth.Jacobian, point) is not { } spectrum)
        {
            return WithoutLinearisation(system, point);
        }

        var census = spectrum.Census;
        var type = census switch
        {
            { Left: > 0, Right: > 0 } => EquilibriumType.Saddle,
            { Zero: > 0 } => EquilibriumType.Degenerate,
            { Imaginary: > 0 } => EquilibriumType.Centre,
            _ => spectrum.Eigenvalues.Any(each => each.Imaginary != 0) ? EquilibriumType.Focus : EquilibriumType.Node,
        };
        bool isProved = spectrum.IsProved && system.Subject.Values.IsExact;
        var linear = new LocalStability(
            census.Right > 0 ? Verdict.Unstable
                : census.Zero + census.Imaginary > 0 ? Verdict.Marginal
                : Verdict.Stable,
            type,
            spectrum.Eigenvalues
        )
        {
            Standing = isProved ? Standing.Proved : Standing.Numerical,
            Reason =
                isProved ? null
                : spectrum.IsProved ? Valuation.RoundingReason
                : "the eigenvalues were found in floating point",
        };
        return (linear.Verdict, census) switch
        {
            (not Verdict.Marginal, _) => linear,
            (_, { Zero: 1, Imaginary: 0 }) when spectrum.IsProved && linear.ByCentreManifold(smooth, point) is { } decided =>
                decided,
            (_, { Zero: 0, Imaginary: 2 }) when linear.ByHopfCoefficient(smooth, point) is { } decided => decided,
            _ => linear with
            {
                Notes = ["An eigenvalue lies on the imaginary axis, and the higher terms that were tried do not decide."],
            },
        };
    }

    /// <summary>With one state the sign of the rate on each side still decides. So does an infinite rate of invasion.</summary>
    private static LocalStability WithoutLinearisation(ConservedClass system, SteadyPoint point)
    {
        var verdict = Verdict.Marginal;
        if (system.Free is [var state])
        {
            double step = 1e-9 * (point[state] == 0 ? new SamplePoints(system.Subject).Scale : Math.Abs(point[state]));
            int[] sides = point[state] == 0 && system.Subject.IsPopulation(state) ? [1] : [-1, 1];
            double[] outward = [.. sides.Select(side => side * system.ReducedRates[0].Evaluate(_ => point[state] + side * step))];
            verdict =
                outward.All(rate => rate < 0) ? Verdict.Stable
                : outward.All(rate => rate > 0) ? Verdict.Unstable
                : outward.All(rate => Math.Abs(rate) > 0) ? Verdict.SemiStable
                : verdict;
        }
        else if (system.Jacobian.Where((row, k) => double.IsPositiveInfinity(point.Number(row[k]))).Any())
        {
            verdict = Verdict.Unstable;
        }

        return new LocalStability(verdict, EquilibriumType.Degenerate, [])
        {
            Standing = verdict == Verdict.Marginal ? Standing.NotFound : Standing.Numerical,
            Reason = "the rates are not smooth there, so it has no eigenvalues",
        };
    }

    private LocalStability? ByCentreManifold(ConservedClass system, SteadyPoint point) =>
        WorkBudget.Within(Budgets.Question, () =>
        {
            if (CentreManifold.Reduce(system.ReducedRates, system.Free, point.Exact) is not { } manifold)
            {
                return null;
            }

            // An empty population can only grow, which may rule out one side.
            var direction = system.Free.Zip(manifold.Direction).ToDictionary();
            int?[] growth =
            [
                .. system
                    .States.Where(state => system.Subject.IsPopulation(state) && point[state] == 0)
                    .Select(state =>
                        system.Reduce(state) is var reduced
                            ? Algebra
                                .Linear.ExactMatrix.Dot(
                                    direction.Keys.Select(free => point.Exact(reduced.Derivative(free))!),
                                    direction.Values
                                )
                                .Sign
                            : null
                    )
                    .Where(sign => sign != 0)
                    .Distinct(),
            ];
            int drift = (manifold.Coefficient / manifold.Pairing).Sign!.Value;
            bool isOneSided = manifold.Order % 2 == 0 && growth.Length == 1;
            var verdict =
                manifold.Order % 2 == 0 && !isOneSided ? Verdict.SemiStable
                : drift * (isOneSided ? growth[0] : 1) < 0 ? Verdict.Stable
                : Verdict.Unstable;
            string detail =
                verdict == Verdict.SemiStable ? ": it attracts from one side and repels on the other"
                : isOneSided ? ", on the side where no population is negative"
                : "";
            return this with
            {
                Verdict = verdict,
                Notes =
                [
                    $"One eigenvalue is zero, so the term of order {manifold.Order} on the centre manifold decides{detail}.",
                ],
            };
        });

    private LocalStability? ByHopfCoefficient(ConservedClass system, SteadyPoint point)
    {
        int sign = new HopfCoefficient(system.ReducedRates, system.Free).Sign(name => point[name], LeastDamped!.Value.Imaginary);
        return sign == 0
            ? null
            : this with
            {
                Verdict = sign < 0 ? Verdict.Stable : Verdict.Unstable,
                Standing = Standing.Numerical,
                Reason = "the first Lyapunov coefficient, which decides at a Hopf point, was found in floating point",
            };
    }
}
