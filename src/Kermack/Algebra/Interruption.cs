namespace Kermack.Algebra;

/// <summary>
/// Stops a computation whose answer is no longer wanted. Like <see cref="WorkBudget"/> it belongs to the thread; unlike it, it
/// never changes an answer. Every loop that can run long calls <see cref="Check"/>.
/// </summary>
internal static class Interruption
{
    [ThreadStatic]
    private static CancellationToken token;

    /// <exception cref="OperationCanceledException">The work was stopped. What it had half built must not be used.</exception>
    public static T Allow<T>(Func<T> work, CancellationToken stop)
    {
        var outer = token;
        token = stop;
        try
        {
            return work();
        }
        finally
        {
            token = outer;
        }
    }

    public static void Check() => token.ThrowIfCancellationRequested();
}
