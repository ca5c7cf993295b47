using Kermack.Algebra.Expressions;
using Kermack.Algebra.Linear;
using Kermack.Algebra.Polynomials;

namespace Kermack.Algebra.Solving;

/// <summary>
/// Formulas as rows of weights on kernels: βSI/N − γI has β on SI/N and −γ on I. A linear relation among the rows is one
/// among the formulas.
/// </summary>
internal sealed class KernelTable
{
    private KernelTable(List<Dictionary<Kernel, RationalFunction>> rows) => Rows = rows;

    private List<Dictionary<Kernel, RationalFunction>> Rows { get; }

    /// <param name="ring">The atoms.</param>
    /// <param name="formulas">One for each row.</param>
    /// <param name="varies">Whether an atom belongs in kernels rather than in weights.</param>
    public static KernelTable Of(PolynomialRing ring, IEnumerable<Expr> formulas, Func<int, bool> varies) =>
        new([
            .. formulas.Select(formula =>
                Gather(Expansion.MultiplyOut(formula).Terms.SelectMany(term => Entries(ring.Convert(term), varies)))
            ),
        ]);

    /// <summary>The terms of one row: weight · above / below.</summary>
    public IEnumerable<(Monomial Above, Polynomial Below, RationalFunction Weight)> Terms(int row) =>
        Rows[row].Select(entry => (entry.Key.Above, entry.Key.Below, entry.Value));

    /// <summary>Over a common denominator the kernels are independent, so the rows show every relation.</summary>
    public KernelTable OverCommonDenominator(Func<int, bool> varies)
    {
        var common = Rows.SelectMany(row => row.Keys)
            .Select(kernel => kernel.Below)
            .Distinct()
            .Aggregate(Polynomial.One, PolynomialGcd.Lcm);
        return common.IsOne
            ? this
            : new KernelTable([
                .. Rows.Select(row =>
                    Gather(
                        row.SelectMany(entry =>
                            Entries(entry.Value * (common / entry.Key.Below).Times(1, entry.Key.Above), varies)
                        )
                    )
                ),
            ]);
    }

    /// <summary>
    /// A basis of the combinations of rows that vanish. Each has a one at a late row where the others have zero.
    /// </summary>
    public List<RationalFunction[]> Relations()
    {
        var echelon = new Echelon<RationalFunction>();
        var columns = Rows.SelectMany((row, index) => row.Select(entry => (Kernel: entry.Key, Row: index, Weight: entry.Value)))
            .GroupBy(entry => entry.Kernel, entry => KeyValuePair.Create(entry.Row, entry.Weight));
        foreach (var column in columns.OrderBy(column => column.Count()))
        {
            echelon.Add(column);
        }

        return echelon.NullSpace(Rows.Count);
    }

    /// <summary>
    /// Polynomials with the same common zeros as the formulas, wherever those have a value, and with as many of them linear as
    /// can be: adding S′ and I′ removes the infection term.
    /// </summary>
    public List<Polynomial> MostlyLinear()
    {
        Kernel[] kernels = [.. Rows.SelectMany(row => row.Keys).Distinct().OrderBy(kernel => kernel.IsLinear)];
        var position = kernels.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var rows = Rows.Select(row => row.ToDictionary(entry => position[entry.Key], entry => entry.Value)).ToList();

        var all = new Echelon<RationalFunction>();
        rows.ForEach(row => all.Add(row));
        var asWritten = rows.ToLookup(row => row.Keys.All(column => kernels[column].IsLinear));
        IEnumerable<IReadOnlyDictionary<int, RationalFunction>> candidates =
        [
            .. asWritten[true],
            .. all.Rows.Where(row => kernels[row.Pivot].IsLinear).Select(row => row.Row),
            .. asWritten[false].OrderBy(row => row.Keys.Any(column => kernels[column].IsConstant)).ThenBy(row => row.Count),
        ];

        var kept = new Echelon<RationalFunction>();
        return
        [
            .. candidates
                .Where(row => kept.Add(row))
                .Select(row => RationalFunction.Sum(row.Select(entry => entry.Value * kernels[entry.Key].Value)).Numerator),
        ];
    }

    private static IEnumerable<(Kernel Kernel, RationalFunction Weight)> Entries(RationalFunction term, Func<int, bool> varies)
    {
        var steady = PolynomialGcd.Of(term.Denominator.Collect(varies).Select(part => part.Coefficient));
        var below = term.Denominator / steady;
        return term
            .Numerator.Collect(varies)
            .Select(part => (new Kernel(part.Monomial, below), RationalFunction.Of(part.Coefficient, steady)));
    }

    private static Dictionary<Kernel, RationalFunction> Gather(IEnumerable<(Kernel Kernel, RationalFunction Weight)> entries) =>
        entries
            .GroupBy(entry => entry.Kernel, entry => entry.Weight)
            .Select(alike => (alike.Key, Weight: RationalFunction.Sum(alike)))
            .Where(entry => !entry.Weight.IsZero)
            .ToDictionary();

    private sealed record Kernel(Monomial Above, Polynomial Below)
    {
        public bool IsLinear => Below.IsOne && Above.TotalDegree <= 1;

        public bool IsConstant => Below.IsOne && Above.IsOne;

        public RationalFunction Value => RationalFunction.Of(Polynomial.Of(1, Above), Below);
    }
}
