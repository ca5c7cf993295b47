using System.Net;
using Kermack.Algebra;

namespace Kermack.Explorer.Hosting;

/// <summary>
/// Runs computations, each on a thread of its own and for a limited time. A request names its lane, and stops any earlier one in
/// that lane, whose answer nobody is waiting for.
/// </summary>
internal sealed class Workers(int threads, TimeSpan patience)
{
    /// <summary>A page has several lanes, and its quick ones must not queue behind its slow ones.</summary>
    private const int MostLanes = 8;

    private readonly Dictionary<string, CancellationTokenSource> lanes = [];
    private int running;

    public int Running => Volatile.Read(ref running);

    public async Task<Reply> Run(string? lane, Func<Reply> work)
    {
        using var stale = new CancellationTokenSource();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stale.Token);
        lane ??= Guid.NewGuid().ToString();
        Replace(lane, stale);
        try
        {
            if (Interlocked.Increment(ref running) > MostLanes + 2 * threads)
            {
                throw new RefusalException(
                    HttpStatusCode.ServiceUnavailable,
                    "The explorer is busy. Close its other tabs, or wait a moment."
                );
            }

            stop.CancelAfter(patience);
            return await DeepStack.Start(work, stop.Token);
        }
        catch (OperationCanceledException)
        {
            throw stale.IsCancellationRequested
                ? new RefusalException(HttpStatusCode.Gone, "A later request took this one's place.")
                : new RefusalException(
                    HttpStatusCode.UnprocessableContent,
                    $"This was stopped after {patience.TotalSeconds:0.##} s, the explorer's limit. Try a shorter time or "
                        + $"range, or use the command line, which has none."
                );
        }
        finally
        {
            Interlocked.Decrement(ref running);
            lock (lanes)
            {
                if (lanes.GetValueOrDefault(lane) == stale)
                {
                    lanes.Remove(lane);
                }
            }
        }
    }

    public void CancelAll()
    {
        lock (lanes)
        {
            lanes.Values.ToList().ForEach(source => source.Cancel());
        }
    }

    private void Replace(string lane, CancellationTokenSource next)
    {
        lock (lanes)
        {
            lanes.GetValueOrDefault(lane)?.Cancel();
            lanes[lane] = next;
        }
    }
}
