using System.Numerics;
using Kermack.Algebra.Linear;

namespace Kermack.Tests.Algebra;

public class HermiteFormTests
{
    [Fact]
    public void The_kernel_holds_every_whole_solution_and_not_only_their_multiples() =>
        Assert.Equal(Matrix([1, 1, -1], [0, 5, -3]), HermiteForm.Kernel(Matrix([4], [6], [10])));

    [Fact]
    public void Rows_that_span_the_same_lattice_have_the_same_form()
    {
        var random = new Random(5);
        for (int trial = 0; trial < 200; trial++)
        {
            var rows = Matrix([
                .. Enumerable.Range(0, 4).Select(_ => Enumerable.Range(0, 3).Select(_ => random.Next(-6, 7)).ToArray()),
            ]);
            var mixed = rows.ConvertAll(row => row.ToArray());
            for (int step = 0; step < 8; step++)
            {
                int target = random.Next(4),
                    other = (target + random.Next(1, 4)) % 4,
                    multiple = random.Next(-3, 4);
                mixed[target] = [.. mixed[target].Zip(mixed[other], (own, added) => multiple * added - own)];
            }

            var (form, kernel) = (HermiteForm.Of(rows), HermiteForm.Kernel(rows));
            Assert.Equal(form, HermiteForm.Of(mixed));
            Assert.Equal(4, form.Count + kernel.Count);
            Assert.All(kernel, powers =>
                Assert.All(Enumerable.Range(0, 3), column =>
                    Assert.Equal(0, rows.Zip(powers, (row, power) => row[column] * power).Aggregate(BigInteger.Add))
                )
            );
        }
    }

    private static List<BigInteger[]> Matrix(params int[][] rows) =>
        [.. rows.Select(row => Array.ConvertAll(row, entry => new BigInteger(entry)))];
}
