using Kermack.Algebra.Expressions;

namespace Kermack.Numerics;

/// <summary>Boxes that each hold exactly one root.</summary>
/// <param name="Boxes">They are as narrow as double precision allows, and may stick out of the domain by that much.</param>
/// <param name="IsComplete">Whether the rest of the domain is proved to hold none.</param>
internal sealed record IsolatedRoots(IReadOnlyList<Interval[]> Boxes, bool IsComplete);

/// <summary>
/// Finds all roots of a smooth system in a domain that may be unbounded, by bisection. A box is dropped when interval
/// arithmetic shows that it holds no root, and kept when Krawczyk's test shows that it holds one (Neumaier, Interval Methods
/// for Systems of Equations, 1990, chapter 5).
/// </summary>
/// <param name="equations">What must be zero. Roots can be proved only if there are as many as unknowns.</param>
/// <param name="unknowns">The only names in the formulas.</param>
/// <param name="constraints">What must not be negative. Roots that break this may be left out.</param>
internal sealed class IntervalRoots(
    IReadOnlyList<Expr> equations,
    IReadOnlyList<Symbol> unknowns,
    IReadOnlyList<Expr> constraints
)
{
    /// <summary>A sine has infinitely many.</summary>
    private const int MostRoots = 24;

    private const double NarrowestBox = 1e-11;

    private readonly Expr[][] jacobian = [.. equations.Select(equation => unknowns.Select(equation.Derivative).ToArray())];
    private readonly Dictionary<Symbol, int> position = unknowns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    /// <summary>The most nodes of formulas to evaluate. In many unknowns, bisection ends soon or not at all.</summary>
    private readonly long mostWork = unknowns.Count > 5 ? 300_000 : 3_000_000;
    private long work;

    public IsolatedRoots Find(Interval[] domain)
    {
        var found = new List<(Interval[] Root, Interval[] Alone)>();
        var pending = new Queue<Interval[]>([domain]);
        bool isComplete = true;
        while (work < mostWork && found.Count < MostRoots && pending.TryDequeue(out var box))
        {
            Algebra.Interruption.Check();
            if (found.Exists(known => IsInside(box, known.Alone)) || IsRuledOut(box))
            {
                continue;
            }

            var wider = Array.ConvertAll(box, side => side + new Interval(-side.Width / 8, side.Width / 8));
            var image = Krawczyk(wider);
            if (
                image is not null
                && image.Zip(wider).All(pair => pair.First.Lower > pair.Second.Lower && pair.First.Upper < pair.Second.Upper)
            )
            {
                var root = Narrow(image);
                if (found.Exists(known => IsInside(root, known.Alone) || IsInside(known.Root, wider)))
                {
                    continue;
                }

                isComplete &= !found.Exists(known => Meet(root, known.Root));
                found.Add((root, wider));
            }
            else if (image is null || Meet(image, box))
            {
                var halves = Bisect(box);
                isComplete &= halves.Length > 0;
                Array.ForEach(halves, pending.Enqueue);
            }
        }

        return new IsolatedRoots(
            [.. found.Select(known => known.Root).Where(root => Meet(root, domain))],
            isComplete && pending.Count == 0
        );
    }

    private static bool IsInside(Interval[] inner, Interval[] outer) =>
        inner.Zip(outer).All(pair => pair.First.Lower >= pair.Second.Lower && pair.First.Upper <= pair.Second.Upper);

    private static bool Meet(Interval[] first, Interval[] second) =>
        first.Zip(second).All(pair => !Interval.Intersect(pair.First, pair.Second).IsEmpty);

    private Interval Enclose(Expr formula, Interval[] box)
    {
        work += formula.Size;

        // The third derivative of a deep formula can be more than all the work allowed.
        return formula.Size > mostWork
            ? Interval.Entire with { MayBeUndefined = true }
            : formula.Enclose(name => box[position[name]]);
    }

    private bool IsRuledOut(Interval[] box) =>
        constraints.Any(constraint => !(Enclose(constraint, box).Upper >= 0))
        || equations.Any(equation => !Enclose(equation, box).Contains(0))
        || equations.Any(equation => !MeanValue(equation, box, order: unknowns.Count == 1 ? 3 : 1).Contains(0));

    /// <summary>The mean value form. Applied to derivatives too, it rules out tails on which the plain range is ∞ − ∞.</summary>
    private Interval MeanValue(Expr formula, Interval[] box, int order)
    {
        var plain = Enclose(formula, box);
        if (order == 0 || plain.MayBeUndefined || (box.Length > 1 && box.All(side => side.IsBounded)))
        {
            return plain;
        }

        Interval[] centre = [.. box.Select(side => (Interval)side.Middle)];
        var range = Enclose(formula, centre);
        for (int k = 0; k < box.Length; k++)
        {
            range += MeanValue(formula.Derivative(unknowns[k]), box, order - 1) * (box[k] - centre[k]);
        }

        return range.MayBeUndefined ? plain : Interval.Intersect(plain, range);
    }

    /// <summary>A box that holds every root of this one; null where the test does not apply.</summary>
    private Interval[]? Krawczyk(Interval[] box)
    {
        int size = box.Length;
        if (
            equations.Count != size
            || !box.All(side => side.IsBounded)
            || equations.Any(equation => Enclose(equation, box).MayBeUndefined)
        )
        {
            return null;
        }

        Interval[] centre = [.. box.Select(side => (Interval)side.Middle)];
        Interval[] residual = [.. equations.Select(equation => Enclose(equation, centre))];
        Interval[][] slopes = [.. jacobian.Select(row => row.Select(entry => Enclose(entry, box)).ToArray())];
        work += size * size * size;
        if (
            slopes.Any(row => row.Any(entry => entry.MayBeUndefined || !entry.IsBounded))
            || DenseSolver.Inverse(size, (i, j) => slopes[i][j].Middle) is not { } inverse
        )
        {
            return null;
        }

        Interval Row(int i, Func<int, Interval> column) =>
            Enumerable.Range(0, size).Aggregate((Interval)0, (sum, k) => sum + inverse[i][k] * column(k));
        return
        [
            .. Enumerable
                .Range(0, size)
                .Select(i =>
                    Enumerable
                        .Range(0, size)
                        .Aggregate(centre[i] - Row(i, k => residual[k]), (sum, j) =>
                            sum + ((i == j ? 1 : 0) - Row(i, k => slopes[k][j])) * (box[j] - centre[j])
                        )
                ),
        ];
    }

    private Interval[] Narrow(Interval[] box)
    {
        for (int step = 0; step < 200 && Krawczyk(box) is { } image; step++)
        {
            Interval[] narrower = [.. box.Zip(image, Interval.Intersect)];
            if (narrower.SequenceEqual(box))
            {
                break;
            }

            box = narrower;
        }

        return box;
    }

    /// <summary>Two halves, split where the equations vary most; none if the box cannot be split further.</summary>
    private Interval[][] Bisect(Interval[] box)
    {
        Interval[][] slopes = [.. jacobian.Select(row => row.Select(entry => Enclose(entry, box)).ToArray())];
        double Share(int j) =>
            !box[j].IsBounded
                ? 1e6 / (1 + Math.Log(1 + Math.Abs(box[j].Middle)))
                : slopes.Sum(row =>
                    row[j].Magnitude * box[j].Width / row.Select((entry, k) => entry.Magnitude * box[k].Width).Sum() is var share
                    && double.IsFinite(share)
                        ? share
                        : box[j].Width / (1 + box[j].Magnitude)
                );

        var splittable = Enumerable
            .Range(0, box.Length)
            .Where(k =>
                box[k].IsBounded
                    ? box[k].Width > Math.Max(NarrowestBox * box[k].Magnitude, 1e-30)
                    : Math.Abs(box[k].Middle) < 1e100
            )
            .ToList();
        if (splittable.Count == 0)
        {
            return [];
        }

        int chosen = splittable.MaxBy(Share);
        var side = box[chosen];
        double cut =
            side.IsBounded ? side.Middle
            : double.IsFinite(side.Lower) ? Math.Max(1, 8 * side.Lower)
            : double.IsFinite(side.Upper) ? Math.Min(-1, 8 * side.Upper)
            : 0;
        return [Replacing(new(side.Lower, cut)), Replacing(new(cut, side.Upper))];

        Interval[] Replacing(Interval half) => [.. box.Select((other, k) => k == chosen ? half : other)];
    }
}
