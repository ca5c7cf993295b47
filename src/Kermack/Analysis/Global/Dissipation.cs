using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Proofs;
using Kermack.Numerics;

namespace Kermack.Analysis.Global;

/// <summary>
/// The linear program for a Lyapunov function. V′ is linear in V's weights, and so is the demand that −V′ be a sum of
/// inequalities between arithmetic and geometric means (Chandrasekaran and Shah, 2016). Floating point chooses which terms to
/// use, and exact elimination then finds their weights.
/// </summary>
internal sealed class Dissipation
{
    private const int MostColumns = 2500;

    private static readonly Rational[] Ratios = [1, 2, new(1, 2), 4, new(1, 4)];

    private readonly SampledClaim sampled;
    private readonly List<Column> columns = [];
    private readonly int leastDegree;

    // A row is a monomial, whose coefficient must vanish; or a mean and a variable, whose exponents must balance.
    private readonly OrderedDictionary<(Monomial Monomial, int Variable), int> rows = [];

    /// <param name="sampled">The claim.</param>
    /// <param name="slopes">For each term that V may have, its rate of change times the divisor.</param>
    /// <param name="squaresOver">If squares of two states' deviations may be used too, the monomial that multiplies them.</param>
    public Dissipation(
        SampledClaim sampled,
        IEnumerable<(Symbol State, Shape Shape, RationalFunction Slope)> slopes,
        Monomial? squaresOver
    )
    {
        this.sampled = sampled;
        var (orthant, ring) = (sampled.Claim.Orthant, sampled.Claim.Ring);
        var (rising, falling, weights) = (new List<Monomial>(), new List<Monomial>(), new List<Column>());
        foreach (var (state, shape, slope) in slopes)
        {
            var terms = orthant
                .Terms(slope.Numerator)
                .ConvertAll(term => (term.Monomial, Value: RationalFunction.Of(term.Coefficient, slope.Denominator)));
            terms.ForEach(term => (sampled.Number(term.Value) > 0 ? rising : falling).Add(term.Monomial));
            weights.Add(
                new Column(
                    new LyapunovTerm(state, shape, RationalFunction.One),
                    [.. terms.Select(term => (Row(term.Monomial), term.Value))]
                )
            );
        }

        var absent = weights
            .Select(column => (LyapunovTerm)column.Unit)
            .Where(term => term.Shape == Shape.Linear)
            .Select(term => ring.IndexOf(term.State))
            .ToHashSet();
        columns.AddRange(
            rising
                .Distinct()
                .SelectMany(mean =>
                    Around(
                            mean,
                            falling
                                .Distinct()
                                .Where(monomial =>
                                    !monomial.Equals(mean) && monomial.Where(absent.Contains).Equals(mean.Where(absent.Contains))
                                )
                        )
                        .Select(monomial => Mean(monomial, mean))
                )
        );
        columns.AddRange(
            falling
                .Distinct()
                .Where(monomial => !monomial.Where(absent.Contains).IsOne)
                .Select(monomial => Of(new Square(RationalFunction.One, monomial, Polynomial.One)))
        );

        Polynomial[] deviations =
        [
            .. weights
                .Select(column => ring.IndexOf(((LyapunovTerm)column.Unit).State))
                .Distinct()
                .Except(absent)
                .Select(u => Polynomial.Variable(u) - 1),
        ];
        columns.AddRange(
            from first in squaresOver is null ? [] : deviations.Index()
            from second in deviations.Take(first.Index)
            from ratio in Ratios.Concat(Ratios.Select(each => -each))
            select Of(new Square(RationalFunction.One, squaresOver!, ratio.Denominator * first.Item + ratio.Numerator * second))
        );

        leastDegree = columns
            .Select(column => column.Unit)
            .OfType<Square>()
            .Select(square => square.Monomial.TotalDegree)
            .DefaultIfEmpty()
            .Min();

        // Last, so that exact elimination pivots on the small whole numbers first.
        columns.AddRange(weights);
    }

    /// <summary>The terms of a V that holds at least one of the wanted states, and of its −V′; null if there is none.</summary>
    public List<Summand>? Solve(IReadOnlyCollection<Symbol> wanted)
    {
        if (columns.Count > MostColumns)
        {
            return null;
        }

        WorkBudget.Spend((long)rows.Count * columns.Count / 20);
        double[][] matrix = [.. Enumerable.Range(0, rows.Count + 1).Select(_ => new double[columns.Count])];
        foreach (var (index, column) in columns.Index())
        {
            double[] entries = [.. column.Entries.Select(entry => sampled.Number(entry.Value))];
            double size = entries.Select(Math.Abs).DefaultIfEmpty(1).Max();
            column.Entries.Zip(entries).ToList().ForEach(pair => matrix[pair.First.Row][index] = pair.Second / size);
            matrix[^1][index] = column.Unit is LyapunovTerm term && wanted.Contains(term.State) ? 1 : 0;
        }

        // The classical functions cancel the terms that mix states, and leave the slack in those such as (1 − R0)·I.
        double[] costs =
        [
            .. columns.Select(column =>
                column.Unit switch
                {
                    LyapunovTerm term => term.Shape == Shape.Quadratic ? 3.0 : 1,
                    Square square => 10 * (square.Monomial.TotalDegree - leastDegree),
                    Excess { Monomial: var monomial, Mean: var mean } => 10
                        * (
                            Orthant
                                .Variables(monomial * mean)
                                .Count(variable => monomial.Degree(variable) != mean.Degree(variable)) - 1
                        ),
                    _ => 0,
                }
            ),
        ];
        if (
            !matrix.All(row => row.All(double.IsFinite))
            || LinearProgram.Minimise(matrix, [.. new double[rows.Count], 1], costs) is not { } vertex
        )
        {
            return null;
        }

        Column[] used = [.. columns.Where((_, k) => vertex[k] > 1e-14)];
        var exact = ExactMatrix.Create(rows.Count, used.Length, (row, k) =>
            used[k].Entries.FirstOrDefault(entry => entry.Row == row).Value ?? RationalFunction.Zero
        );
        if (sampled.NullSpace(exact) is not [var ray] || ray.Any(weight => !weight.IsZero && !(sampled.Number(weight) > 0)))
        {
            return null;
        }

        return
        [
            .. used.Zip(ray).Where(pair => !pair.Second.IsZero).Select(pair => pair.First.Unit with { Weight = pair.Second }),
        ];
    }

    /// <summary>Those that could have this geometric mean: an exponent above the mean's needs another below it.</summary>
    private static List<Monomial> Around(Monomial mean, IEnumerable<Monomial> candidates)
    {
        var kept = candidates.ToList();
        int Side(Monomial monomial, int variable) => Math.Sign(monomial.Degree(variable) - mean.Degree(variable));
        bool IsUnopposed(Monomial monomial) =>
            Orthant
                .Variables(monomial * mean)
                .Any(variable =>
                    Side(monomial, variable) is not 0 and var side && !kept.Exists(other => Side(other, variable) == -side)
                );

        while (kept.FindAll(IsUnopposed) is { Count: > 0 } unopposed)
        {
            kept = [.. kept.Except(unopposed)];
        }

        return kept;
    }

    private int Row(Monomial monomial, int variable = -1) =>
        rows.TryAdd((monomial, variable), rows.Count) ? rows.Count - 1 : rows[(monomial, variable)];

    private Column Mean(Monomial monomial, Monomial mean) =>
        new(
            new Excess(RationalFunction.One, monomial, mean),
            [
                (Row(monomial), RationalFunction.One),
                (Row(mean), -RationalFunction.One),
                .. Orthant
                    .Variables(monomial * mean)
                    .Where(variable => monomial.Degree(variable) != mean.Degree(variable))
                    .Select(variable =>
                        (Row(mean, variable), RationalFunction.From(monomial.Degree(variable) - mean.Degree(variable)))
                    ),
            ]
        );

    private Column Of(Square square) =>
        new(
            square,
            [
                .. (square.Root * square.Root)
                    .Times(1, square.Monomial)
                    .Terms.Select(term => (Row(term.Monomial), (RationalFunction)(Polynomial)term.Coefficient)),
            ]
        );

    /// <param name="Unit">A term of V or of −V′, with weight one.</param>
    /// <param name="Entries">What it adds to each row.</param>
    private sealed record Column(Summand Unit, IReadOnlyList<(int Row, RationalFunction Value)> Entries);
}
