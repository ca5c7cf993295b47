namespace Kermack;

/// <summary>Tells a caller's progress object of each thousandth of the work, and no oftener.</summary>
internal static class ProgressReporting
{
    public static IEnumerable<T> Reported<T>(this IEnumerable<T> items, long total, IProgress<double>? progress)
    {
        long done = 0;
        foreach (var item in items)
        {
            Algebra.Interruption.Check();
            yield return item;
            if (1000 * done / total != 1000 * ++done / total)
            {
                progress?.Report((double)done / total);
            }
        }
    }
}
