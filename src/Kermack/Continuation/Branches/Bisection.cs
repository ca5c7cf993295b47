namespace Kermack.Continuation.Branches;

/// <summary>
/// Finds where something that can be counted changes along a curve. Counting eigenvalues needs no test function, so a neutral
/// saddle raises no alarm, and two eigenvalues that cross together are not missed.
/// </summary>
internal static class Bisection
{
    private const int MostProbes = 400;

    /// <summary>Not the middle, which in a symmetric range may be the singular point itself.</summary>
    private const double Split = 0.4937;

    /// <summary>The narrow brackets between two near points, in order.</summary>
    /// <param name="from">The first point.</param>
    /// <param name="to">The second.</param>
    /// <param name="between">The point a share of the way between two; null where there is none to be had.</param>
    /// <param name="differ">Whether something changes between two points.</param>
    /// <param name="isNarrow">Whether a bracket will do.</param>
    public static List<(T From, T To)> Brackets<T>(
        T from,
        T to,
        Func<T, T, double, T?> between,
        Func<T, T, bool> differ,
        Func<T, T, bool> isNarrow
    )
        where T : class
    {
        var brackets = new List<(T, T)>();
        var pending = new Stack<(T From, T To)>([(from, to)]);
        for (int probes = 0; pending.TryPop(out var span);)
        {
            if (!differ(span.From, span.To))
            {
                continue;
            }

            if (
                !isNarrow(span.From, span.To)
                && probes++ < MostProbes
                && (between(span.From, span.To, Split) ?? between(span.From, span.To, Split / 2)) is { } middle
            )
            {
                pending.Push((middle, span.To));
                pending.Push((span.From, middle));
            }
            else
            {
                brackets.Add(span);
            }
        }

        return brackets;
    }

    /// <summary>How far along a bracket a smooth quantity is zero.</summary>
    public static double Zero(double before, double after) =>
        before / (before - after) is > -1 and < 2 and var share ? share : 0.5;
}
