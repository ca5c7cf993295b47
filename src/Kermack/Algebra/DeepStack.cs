using System.Globalization;

namespace Kermack.Algebra;

/// <summary>
/// The threads on which all work is done. Exact algebra recurses over formulas, and so needs more stack than a thread has by
/// default. They also ignore the host's culture, and can be interrupted.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 64 << 20;

    public static T Run<T>(Func<T> work, CancellationToken stop = default)
    {
        stop.ThrowIfCancellationRequested();
        return Start(work, stop).GetAwaiter().GetResult();
    }

    public static Task<T> Start<T>(Func<T> work, CancellationToken stop)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        void Work()
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            Interruption.Token = stop;
            try
            {
                done.SetResult(work());
            }
            catch (Exception thrown)
            {
                done.SetException(thrown);
            }
        }

        new Thread(Work, Bytes) { IsBackground = true }.Start();
        return done.Task;
    }
}
