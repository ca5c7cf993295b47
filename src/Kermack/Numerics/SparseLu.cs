using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kermack.Numerics;

/// <summary>
/// Solves (shift · I − A) x = b for a sparse A, without allocating. Pivots stay on the diagonal. That is sound for a large
/// enough shift, and unlike partial pivoting it ignores the scale of the unknowns: one of 1e-160 keeps its digits beside one
/// of 1.
/// </summary>
internal sealed class SparseLu
{
    private readonly EliminationPlan plan;
    private readonly double[] factors;
    private readonly double[] work;
    private readonly DenseLu? dense;

    public SparseLu(EliminationPlan plan)
    {
        int size = plan.Matrix.Size;
        this.plan = plan;
        work = new double[size];
        dense = size > 32 && plan.Work > (long)size * size * size / 8 ? new DenseLu(size, pivotThreshold: 0) : null;
        factors = new double[dense is null ? plan.Factors.Columns.Length : 0];
    }

    /// <summary>False if a pivot vanishes.</summary>
    public bool Factor(double shift, ReadOnlySpan<double> entries)
    {
        if (dense is not null)
        {
            return FactorAsDense(dense, shift, entries);
        }

        int[] starts = plan.Factors.RowStarts,
            columns = plan.Factors.Columns,
            diagonal = plan.Diagonal,
            places = plan.Places;
        double[] lu = factors,
            row = work;
        Array.Clear(lu);
        for (int k = 0; k < places.Length; k++)
        {
            lu[places[k]] = -entries[k];
        }

        for (int i = 0; i < diagonal.Length; i++)
        {
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                row[columns[k]] = lu[k];
            }

            row[i] += shift;
            for (int k = starts[i]; k < diagonal[i]; k++)
            {
                int pivot = columns[k];
                double multiple = lu[k] = row[pivot] * lu[diagonal[pivot]];
                for (int j = diagonal[pivot] + 1, end = starts[pivot + 1]; j < end; j++)
                {
                    row[columns[j]] -= multiple * lu[j];
                }
            }

            for (int k = diagonal[i] + 1; k < starts[i + 1]; k++)
            {
                lu[k] = row[columns[k]];
            }

            // Pivots are kept as reciprocals.
            if (!double.IsFinite(lu[diagonal[i]] = 1 / row[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> vector)
    {
        if (dense is not null)
        {
            dense.Solve(vector);
            return;
        }

        int[] starts = plan.Factors.RowStarts,
            diagonal = plan.Diagonal,
            order = plan.Order;
        ref int columns = ref MemoryMarshal.GetArrayDataReference(plan.Factors.Columns);
        double[] lu = factors,
            x = work;
        for (int i = 0; i < x.Length; i++)
        {
            double sum = vector[order[i]];
            for (int k = starts[i], end = diagonal[i]; k < end; k++)
            {
                sum -= One.At(lu, k).Total * One.At(x, Unsafe.Add(ref columns, (uint)k)).Total;
            }

            x[i] = sum;
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            // The nearest unknown has only just been found, so it comes in last.
            double sum = x[i];
            for (int k = starts[i + 1] - 1, end = diagonal[i]; k > end; k--)
            {
                sum -= One.At(lu, k).Total * One.At(x, Unsafe.Add(ref columns, (uint)k)).Total;
            }

            vector[order[i]] = x[i] = sum * lu[diagonal[i]];
        }
    }

    private bool FactorAsDense(DenseLu lu, double shift, ReadOnlySpan<double> entries)
    {
        var matrix = plan.Matrix;
        Array.Clear(lu.Entries);
        for (int row = 0; row < matrix.Size; row++)
        {
            lu.Entries[row * matrix.Size + row] = shift;
            for (int k = matrix.RowStarts[row]; k < matrix.RowStarts[row + 1]; k++)
            {
                lu.Entries[row * matrix.Size + matrix.Columns[k]] -= entries[k];
            }
        }

        return lu.Factor();
    }
}
