using Kermack.Algebra.Expressions;
using Kermack.Numerics;

namespace Kermack.Analysis.Infection;

/// <summary>The next-generation matrix, by what it does.</summary>
/// <param name="Entries">The compartments in which new infections appear.</param>
/// <param name="Next">From so many cases in each of them, the cases of the next generation.</param>
internal sealed record Offspring(IReadOnlyList<Symbol> Entries, Func<double[], double[]> Next)
{
    /// <summary>How cases are shared out while they are few. None is zero, so that every kind has a typical case.</summary>
    private double[] Shares =>
        field ??= Arnoldi.Leading(Entries.Count, Next) is var (_, vector)
            ? Array.ConvertAll(vector, share => share + 1e-12)
            : [.. Entries.Select(_ => 1.0)];

    /// <summary>The cases of each kind (row) that a typical case of each kind (column) causes. It keeps R0, if every entry has a kind.</summary>
    /// <param name="kinds">How many there are.</param>
    /// <param name="kindOf">That of an entry, or −1.</param>
    public double[][] Merged(int kinds, Func<Symbol, int> kindOf)
    {
        int[] kind = [.. Entries.Select(kindOf)];
        double[][] merged = [.. Enumerable.Range(0, kinds).Select(_ => new double[kinds])];
        foreach (int column in kind.Distinct().Where(column => column >= 0))
        {
            double total = Shares.Where((_, k) => kind[k] == column).Sum();
            foreach (
                var (row, cases) in kind.Zip(Next([.. Shares.Select((share, k) => kind[k] == column ? share / total : 0)]))
                    .Where(each => each.First >= 0)
            )
            {
                merged[row][column] += cases;
            }
        }

        return merged;
    }

    /// <summary>R0 where a fraction of some entries' hosts is immune; NaN if it was not found.</summary>
    public double RadiusWith(double immune, Func<Symbol, bool> isReached)
    {
        const int LargestFormed = 200;
        double[] left = [.. Entries.Select(entry => isReached(entry) ? 1 - immune : 1)];
        double[] Reduced(double[] cases) => [.. Next(cases).Zip(left, (born, share) => born * share)];
        return Entries.Count <= LargestFormed
            ? NextGeneration.SpectralRadius([
                .. Columns.Select(column => column.Zip(left, (born, share) => born * share).ToArray()),
            ])
            : Arnoldi.Leading(Entries.Count, Reduced)?.Value ?? double.NaN;
    }

    /// <summary>The immune fraction among some entries' hosts that brings R0 down to 1; null if all of them would not do.</summary>
    public double? Coverage(Func<Symbol, bool> isReached) =>
        RadiusWith(1, isReached) < 1 && RadiusWith(0, isReached) > 1
            ? RootBracket.Narrow(immune => RadiusWith(immune, isReached) - 1, 0, 1).Middle
            : null;

    private double[][] Columns =>
        field ??= [.. Entries.Select((_, column) => Next([.. Entries.Select((_, k) => k == column ? 1.0 : 0)]))];
}
