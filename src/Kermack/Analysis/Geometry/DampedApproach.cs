using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Analysis.Geometry;

/// <summary>A solution that spirals into a stable focus, beside that of the linearised equations from the same state.</summary>
/// <param name="Focus">Where it goes.</param>
/// <param name="Exact">The slice's two states, from t = 0.</param>
/// <param name="Linearised">The same, from the time that the comparison begins.</param>
/// <param name="Amplitude">That of an envelope of the second state, which meets one of its peaks.</param>
internal sealed record DampedApproach(Equilibrium Focus, Trace Exact, Trace Linearised, double Amplitude)
{
    /// <summary>
    /// A first peak so many times the equilibrium is an outbreak, of which the linearised equations know nothing. The comparison
    /// then waits for a peak that is near enough for the linearised solution to stay positive.
    /// </summary>
    private const double FarAbove = 6,
        Near = 2;

    public double Start => Linearised.Times[0];

    public double End => Linearised.Times[^1];

    /// <summary>Null unless the solution goes to a stable focus, with no event on the way.</summary>
    public static DampedApproach? Find(Slice slice, Course course, double? end = null)
    {
        var analysis = slice.Analysis;
        if (
            analysis.Model.Events.Count > 0
            || analysis.Classes.AtValues is not { } system
            || slice.Equilibria.FirstOrDefault(each =>
                each.Stability is { Verdict: Verdict.Stable, Period: not null, EFolding: not null }
                && course.Run.Fate == Fate.Settles
                && each.Point.IsNear([.. each.Point.States.Select(state => course.LimitOf(state) ?? double.NaN)], 1e-4)
            )
                is not { } focus
            || Switches.SmoothAround(system, focus.Point) is not { } smooth
        )
        {
            return null;
        }

        var (period, efolding, level) = (focus.Stability.Period!.Value, focus.Stability.EFolding!.Value, slice.PlaceOf(focus)[1]);
        double span = Math.Clamp(4 * efolding, Math.Min(2.5 * period, 8 * efolding), 6 * period);
        var whole = course.Follow(
            [.. slice.States, .. smooth.Free],
            end ?? course.Span + span + 6 * Math.Min(efolding, 20 * period)
        );
        var peaks = whole.Peaks(1).ToList();
        int first =
            level <= 0 || peaks.Count == 0 || peaks[0].Peak.Value <= FarAbove * level
                ? 0
                : peaks.FirstOrDefault(each => each.Peak.Value <= Near * level, peaks[^1]).Sample;
        double start = whole.Times[first],
            last = end ?? start + Course.RoundedUp(span);
        var exact = course.Follow(slice.States, last);
        if (exact.Failure is { } failure)
        {
            throw new ComputationException(failure);
        }

        Expr Offset(Symbol state) => state - Rationals.FromDouble(focus.Point[state]);
        var entries = smooth.Jacobian.Select(row => Array.ConvertAll(row, focus.Point.Number)).ToList();
        if (!entries.TrueForAll(row => row.All(double.IsFinite)))
        {
            return null;
        }

        var linear = new OdeSystem(
            new CompartmentModel
            {
                States =
                [
                    .. smooth.Free.Zip(entries, (state, row) =>
                        new State(
                            state,
                            0,
                            Expr.Add(row.Zip(smooth.Free, (entry, other) => Rationals.FromDouble(entry) * Offset(other))),
                            IsReal: true
                        )
                    ),
                ],
            }
        );
        var linearised = new Trace(
            linear,
            new RunStart([], whole.Rows[first][2..]) { Time = start },
            linear.Compile(slice.States.Select(smooth.Reduce)),
            last,
            analysis.Options with
            {
                MostSteps = 100_000,
            }
        );

        // The first peak is the least linear, so the envelope is fitted to the second.
        var fitted = exact
            .Peaks(1)
            .Select(each => each.Peak)
            .Where(peak => peak.Time > start - period / 4 && peak.Value > level)
            .Take(2)
            .LastOrDefault();
        return new DampedApproach(
            focus,
            exact,
            linearised,
            fitted is null ? 0 : (fitted.Value - level) * Math.Exp((fitted.Time - start) / efolding)
        );
    }

    /// <summary>How far the envelope lies from the equilibrium.</summary>
    public double Envelope(double time) => Amplitude * Math.Exp(-(time - Start) / Focus.Stability.EFolding!.Value);
}
