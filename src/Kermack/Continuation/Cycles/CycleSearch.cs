using System.Numerics;
using Kermack.Algebra.Linear;
using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// Looks for cycles at fixed values, with no proof that it finds all. Solutions lead to the stable ones. For the others, an
/// artificial pull towards each focus makes it a Hopf point; the cycles born there are followed outwards, and wherever the pull
/// that they need passes through zero, they are cycles of the model.
/// </summary>
internal sealed class CycleSearch
{
    private const int MostSteps = 70;
    private const double WidestAmplitude = 25;

    private readonly FamilyField field;
    private readonly double[] sizes,
        values;
    private readonly Effort effort;
    private readonly List<Cycle> cycles = [];

    /// <param name="field">The equations.</param>
    /// <param name="equilibria">The feasible places at rest.</param>
    /// <param name="sizes">The usual size of each free state.</param>
    /// <param name="values">The open parameters.</param>
    /// <param name="effort">The work allowed.</param>
    public CycleSearch(FamilyField field, IReadOnlyList<double[]> equilibria, double[] sizes, double[] values, Effort effort)
    {
        (this.field, this.sizes, this.values, this.effort) = (field, sizes, values, effort);
        var modes = equilibria
            .Select(place => (Place: place, Modes: new Modes(field.Jacobian(place))))
            .OrderBy(each => each.Place.Count(value => value == 0))
            .ToList();
        var probe = new CycleProbe(field, sizes, effort.Half());
        double[][] attractors = [.. modes.Where(each => each.Modes.Verdict == Verdict.Stable).Select(each => each.Place)];
        var starts = Starts(
            field,
            modes.Where(each => each.Modes.Verdict == Verdict.Unstable).Select(each => each.Place),
            values
        );
        foreach (double[] start in starts)
        {
            probe.From(start, values, attractors).ForEach(Keep);
        }

        foreach (var (place, _) in modes)
        {
            var inFace = new CycleField(field, field.AbsentAt(place), sizes, values);
            if (inFace.Size > 1 && Array.TrueForAll(inFace.Coordinates(place), double.IsFinite))
            {
                foreach (
                    var pair in new Modes(field.Jacobian(place).Block(inFace.Present))
                        .Values.Where(value => value.Imaginary > (inFace.Size == 2 ? 0.05 : 0.5) * Math.Abs(value.Real))
                        .OrderByDescending(value => value.Real / value.Magnitude)
                        .Take(2)
                )
                {
                    Unfold(place, inFace, pair);
                }
            }
        }

        var patient = new PatientProbe(field, sizes, effort.Times(4));
        if (
            attractors.Length == 0
            && !MetFamily
            && !cycles.Exists(cycle => cycle.Verdict == Verdict.Stable)
            && patient.From(starts, values) is { } slow
        )
        {
            Keep(slow);
        }

        MetIrregular = IsIrregular(probe, patient, cycles);
    }

    public IReadOnlyList<Cycle> Cycles => [.. cycles.OrderBy(cycle => cycle.Verdict).ThenBy(cycle => cycle.Period)];

    /// <summary>Whether it met a family of closed orbits, none of which is isolated.</summary>
    public bool MetFamily { get; private set; }

    public bool MetIrregular { get; }

    /// <summary>The model's own start, and a little way from each of some equilibria where an oscillation could grow.</summary>
    public static double[][] Starts(FamilyField field, IEnumerable<double[]> unstable, double[] values) =>
        unstable
            .Where(place => new Modes(field.Jacobian(place)).Growing > 1 || !field.AbsentAt(place).Contains(true))
            .Select(place =>
                place[..field.Size]
                    .Select((value, k) => value == 0 && !field.IsPopulation[k] ? 0.01 : value * (1 - 0.03 / (k + 1)))
                    .ToArray()
            )
            .Prepend(field.Start(values))
            .Take(3)
            .ToArray();

    /// <summary>The patient probe overrules the quick one, and a stable cycle overrules both.</summary>
    public static bool IsIrregular(CycleProbe probe, PatientProbe patient, List<Cycle> met) =>
        (patient.MetIrregular ?? probe.MetIrregular) && !met.Exists(cycle => cycle.Verdict == Verdict.Stable);

    private void Keep(Cycle cycle)
    {
        MetFamily |= !cycle.IsIsolated;
        if (cycle.IsIsolated && cycle.IsFeasible && !cycles.Exists(known => known.IsSameAs(cycle)))
        {
            cycles.Add(cycle);
        }
    }

    private void Unfold(double[] place, CycleField plain, Complex pair)
    {
        var spiral = new Spiral(plain, place, pair);
        var pulled = new CycleField(field, field.AbsentAt(place), sizes, values) { Pull = (spiral.Centre, spiral.Projector()) };
        var stepper = new CycleStepper(new Collocation(pulled, effort), _ => pair.Magnitude) { LongestStep = 0.25 };
        var solver = new Collocation(plain, effort);
        var (rest, ellipse) = (spiral.Ellipse(0, pair.Real), spiral.Ellipse(Spiral.FirstAmplitude, pair.Real));
        if (stepper.Between(rest, ellipse, 1) is not { } first)
        {
            return;
        }

        var last = rest;
        foreach (var next in stepper.Beyond(rest, first).Prepend(first).Take(MostSteps))
        {
            double amplitude = next.Amplitude(),
                noise = 1e-9 * pair.Magnitude;
            if (Math.Max(Math.Abs(last.Parameter), Math.Abs(next.Parameter)) < noise)
            {
                MetFamily |= amplitude > 0.2;
                if (amplitude > 0.2)
                {
                    return;
                }
            }
            else if (
                last.Parameter > 0 != next.Parameter > 0
                && Math.Abs(last.Parameter) > 1e-3 * noise
                && CycleBranch.Where(stepper, last, next, 0) is { } crossing
                && solver.Polish(crossing.WithParameter(0)) is { } orbit
                && orbit.Amplitude() > 1e-6
            )
            {
                Keep(new Cycle(plain, orbit));
            }

            if (
                amplitude > WidestAmplitude
                || next.Period > 30 * rest.Period
                || Math.Abs(next.Parameter) > 2 * Math.Abs(pair.Real) + pair.Imaginary
            )
            {
                return;
            }

            last = next;
        }
    }
}
