using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Kermack.Algebra;

namespace Kermack.Simulation.Ensembles;

/// <summary>
/// Shares numbered jobs among threads, and gives their results in order while holding only a few batches of them.
/// </summary>
internal static class OrderedWork
{
    private const int BatchesPerThread = 4,
        MostValuesHeld = 2_000_000,
        LargestBatch = 2048;

    /// <summary>A batch is made to last about this long, unless that would leave lanes idle.</summary>
    private const double BatchSeconds = 0.01;

    private const int JobsToFillLanes = 64;
    private const double LongestSecondsToFillLanes = 1;

    /// <param name="count">The jobs are 0 to count − 1.</param>
    /// <param name="threads">The most to use.</param>
    /// <param name="valuesEach">About how many numbers a result holds.</param>
    /// <param name="job">Its result must depend on its number alone. What it throws is thrown in that result's place.</param>
    public static IEnumerable<T> Run<T>(long count, int threads, long valuesEach, Func<long, T> job) =>
        InBatches(count, threads, valuesEach, (first, size) => RunEach(first, size, job), smallest: 1)
            .SelectMany(results => results);

    /// <summary>The same for jobs that are done together. How they are batched varies, so no result may depend on that.</summary>
    /// <param name="count">The jobs are 0 to count − 1.</param>
    /// <param name="threads">The most to use.</param>
    /// <param name="valuesEach">About how many numbers a job's result holds.</param>
    /// <param name="batch">Does so many jobs from a first one.</param>
    /// <param name="smallest">The size of the first batches.</param>
    public static IEnumerable<T> InBatches<T>(
        long count,
        int threads,
        long valuesEach,
        Func<long, int, T> batch,
        int smallest = 8
    )
    {
        threads = (int)Math.Max(Math.Min(Math.Min(threads, count), 4 * MostValuesHeld / valuesEach), 1);
        long mostBatches = threads == 1 ? 1 : Math.Clamp(MostValuesHeld / valuesEach, threads, threads * BatchesPerThread);
        long largest = Math.Clamp(MostValuesHeld / (valuesEach * mostBatches), 1, LargestBatch);
        long size = Math.Clamp(count / threads, 1, Math.Min(smallest, largest)),
            next = 0;
        var (waiting, pending) = (new BlockingCollection<Batch<T>>(), new Queue<Batch<T>>());
        for (int k = 0; threads > 1 && k < threads; k++)
        {
            _ = DeepStack.Start(() => Serve(waiting, batch), Interruption.Token);
        }

        try
        {
            while (next < count || pending.Count > 0)
            {
                while (next < count && pending.Count < mostBatches)
                {
                    // Batches shrink towards the end, so that the threads finish together.
                    long share = threads == 1 ? size : Math.Max((count - next) / (2 * threads), smallest);
                    var added = new Batch<T>(next, (int)Math.Min(Math.Min(size, share), count - next));
                    pending.Enqueue(added);
                    next += added.Size;
                    if (threads == 1)
                    {
                        added.Run(batch);
                    }
                    else
                    {
                        waiting.Add(added);
                    }
                }

                var (result, seconds) = pending.Peek().Wait();
                int done = pending.Dequeue().Size;
                double perSecond = done / seconds;
                double filling = smallest > 1 ? Math.Min(JobsToFillLanes, perSecond * LongestSecondsToFillLanes) : 1;
                size = (long)
                    Math.Clamp(
                        Math.Min(Math.Max(perSecond * BatchSeconds, filling), 8 * done),
                        Math.Min(smallest, largest),
                        largest
                    );
                yield return result;
            }
        }
        finally
        {
            waiting.CompleteAdding();
            pending.ToList().ForEach(each => each.Abandon());
        }
    }

    private static IEnumerable<T> RunEach<T>(long first, int size, Func<long, T> job)
    {
        var results = new List<T>(size);
        try
        {
            while (results.Count < size)
            {
                results.Add(job(first + results.Count));
            }

            return results;
        }
        catch (Exception thrown)
        {
            return results.Concat(Throwing<T>(ExceptionDispatchInfo.Capture(thrown)));
        }
    }

    private static IEnumerable<T> Throwing<T>(ExceptionDispatchInfo failure)
    {
        failure.Throw();
        yield break;
    }

    private static bool Serve<T>(BlockingCollection<Batch<T>> waiting, Func<long, int, T> job)
    {
        foreach (var batch in waiting.GetConsumingEnumerable())
        {
            batch.Run(job);
        }

        return true;
    }

    private sealed class Batch<T>(long first, int size)
    {
        private readonly TaskCompletionSource<(T Result, double Seconds)> outcome = new();
        private volatile bool isAbandoned;

        public int Size => size;

        public void Abandon() => isAbandoned = true;

        public (T Result, double Seconds) Wait() => outcome.Task.GetAwaiter().GetResult();

        public void Run(Func<long, int, T> job)
        {
            long start = Stopwatch.GetTimestamp();
            try
            {
                Interruption.Check();
                if (!isAbandoned)
                {
                    outcome.SetResult((job(first, size), Stopwatch.GetElapsedTime(start).TotalSeconds));
                }
            }
            catch (Exception thrown)
            {
                outcome.SetException(thrown);
            }
        }
    }
}
