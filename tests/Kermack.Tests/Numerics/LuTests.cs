using Kermack.Numerics;

namespace Kermack.Tests.Numerics;

public class LuTests
{
    [Fact]
    public void Dense_elimination_pivots_and_knows_a_singular_matrix()
    {
        var lu = new DenseLu(3);
        new double[] { 0, 2, 1, 1e-20, 1, 3, 4, 1, 0 }.CopyTo(lu.Entries, 0);
        double[] vector = [7, 11, 6];
        Assert.True(lu.Factor());
        lu.Solve(vector);
        Assert.Equal([1, 2, 3], vector, (x, y) => Math.Abs(x - y) < 1e-14);

        new double[] { 1, 2, 3, 2, 4, 6, 0, 1, 1 }.CopyTo(lu.Entries, 0);
        Assert.False(lu.Factor());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(12, 0.3)]
    [InlineData(150, 0.015)]
    [InlineData(50, 0.9)]
    public void Sparse_elimination_keeps_the_digits_of_unknowns_of_any_size(int size, double density)
    {
        var random = new Random(size);
        var all = Enumerable.Range(0, size).ToList();
        var pattern = new SparsePattern([.. all.Select(_ => all.Where(_ => random.NextDouble() < density).ToList())]);
        double[] solution = [.. all.Select(_ => Math.Pow(10, -160 * random.NextDouble()))];
        double[] entries =
        [
            .. all.SelectMany(row =>
                pattern.Row(row).Select(column => (random.NextDouble() - 0.5) * solution[row] / solution[column])
            ),
        ];
        double[] vector =
        [
            .. all.Select(row =>
                30 * solution[row] - pattern.Row(row).Sum(column => entries[pattern.IndexOf(row, column)] * solution[column])
            ),
        ];

        var lu = new SparseLu(new EliminationPlan(pattern));
        Assert.True(lu.Factor(30, entries));
        lu.Solve(vector);
        Assert.Equal(solution, vector, (x, y) => Math.Abs(x / y - 1) < 1e-13);
    }

    [Fact]
    public void The_hub_of_a_star_is_eliminated_last_so_that_nothing_fills_in()
    {
        var star = new SparsePattern([Enumerable.Range(0, 100), .. Enumerable.Range(1, 99).Select(k => new[] { 0, k })]);
        Assert.Equal(star.Columns.Length, new EliminationPlan(star).Factors.Columns.Length);
    }
}
