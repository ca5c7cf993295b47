namespace Kermack.Algebra;

/// <summary>
/// Stops a computation whose answer is no longer wanted. Like <see cref="WorkBudget"/> it belongs to the thread; unlike it, it
/// never changes an answer. Every loop that can run long calls <see cref="Check"/>.
/// </summary>
internal static class Interruption
{
    /// <summary>Set by <see cref="DeepStack"/>. A thread hands it on to those that it starts.</summary>
    [field: ThreadStatic]
    public static CancellationToken Token { get; set; }

    /// <exception cref="OperationCanceledException">The work was stopped. What it had half built must not be used.</exception>
    public static void Check() => Token.ThrowIfCancellationRequested();
}
