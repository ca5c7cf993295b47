using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Kermack.Simulation.Ensembles;

/// <summary>
/// Shares numbered jobs among threads, and gives their results in order while holding only a few batches of them.
/// </summary>
internal static class OrderedWork
{
    /// <summary>Exact algebra recurses over formulas.</summary>
    private const int StackBytes = 64 << 20;

    private const int BatchesPerThread = 4,
        MostValuesHeld = 2_000_000,
        LargestBatch = 2048;
    private const double BatchSeconds = 0.01;

    /// <param name="count">The jobs are 0 to count − 1.</param>
    /// <param name="threads">The most to use.</param>
    /// <param name="valuesEach">About how many numbers a result holds.</param>
    /// <param name="job">Its result must depend on its number alone. What it throws is thrown in that result's place.</param>
    public static IEnumerable<T> Run<T>(long count, int threads, long valuesEach, Func<long, T> job)
    {
        threads = (int)Math.Min(Math.Min(threads, count), 4 * MostValuesHeld / valuesEach);
        return threads > 1 ? InParallel(count, threads, valuesEach, job) : InTurn(count, job);
    }

    private static IEnumerable<T> InTurn<T>(long count, Func<long, T> job)
    {
        for (long number = 0; number < count; number++)
        {
            yield return job(number);
        }
    }

    private static IEnumerable<T> InParallel<T>(long count, int threads, long valuesEach, Func<long, T> job)
    {
        long mostBatches = Math.Clamp(MostValuesHeld / valuesEach, threads, threads * BatchesPerThread);
        long largest = Math.Clamp(MostValuesHeld / (valuesEach * mostBatches), 1, LargestBatch),
            size = 1,
            next = 0;
        var (waiting, pending) = (new BlockingCollection<Batch<T>>(), new Queue<Batch<T>>());
        for (int k = 0; k < threads; k++)
        {
            new Thread(() => Serve(waiting, job), StackBytes) { IsBackground = true }.Start();
        }

        try
        {
            while (next < count || pending.Count > 0)
            {
                while (next < count && pending.Count < mostBatches)
                {
                    var added = new Batch<T>(next, (int)Math.Min(size, count - next));
                    pending.Enqueue(added);
                    waiting.Add(added);
                    next += added.Size;
                }

                var batch = pending.Peek();
                double seconds = batch.Wait();
                size = (long)Math.Clamp(batch.Size * Math.Min(BatchSeconds / seconds, 8), 1, largest);
                foreach (var result in pending.Dequeue().Results())
                {
                    yield return result;
                }
            }
        }
        finally
        {
            waiting.CompleteAdding();
            pending.ToList().ForEach(batch => batch.Abandon());
        }
    }

    private static void Serve<T>(BlockingCollection<Batch<T>> waiting, Func<long, T> job)
    {
        foreach (var batch in waiting.GetConsumingEnumerable())
        {
            batch.Run(job);
        }
    }

    private sealed class Batch<T>(long first, int size)
    {
        private readonly List<T> results = new(size);
        private readonly TaskCompletionSource<double> seconds = new();
        private ExceptionDispatchInfo? failure;
        private volatile bool isAbandoned;

        public int Size => size;

        public void Abandon() => isAbandoned = true;

        /// <summary>Gives the seconds that the batch took.</summary>
        public double Wait() => seconds.Task.Result;

        public void Run(Func<long, T> job)
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                while (results.Count < size && !isAbandoned)
                {
                    results.Add(job(first + results.Count));
                }
            }
            catch (Exception thrown)
            {
                failure = ExceptionDispatchInfo.Capture(thrown);
            }

            seconds.SetResult(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        public IEnumerable<T> Results()
        {
            foreach (var result in results)
            {
                yield return result;
            }

            failure?.Throw();
        }
    }
}
