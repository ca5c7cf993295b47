using System.Globalization;
using Xunit.Abstractions;

namespace Kermack.Tests.Fuzzing;

/// <summary>Hands a reader one random file after another. Each must give a result, or a message that is fit to print.</summary>
internal static class Campaign
{
    /// <summary>Far less than the tool and the library give a reader, so that a recursion with no limit soon shows.</summary>
    private const int StackBytes = 1 << 20;

    private const int LongestLine = 2000;

    /// <summary>Thousands of times what a file takes. It tells a hang, and measures nothing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly int Files = int.Parse(
        Environment.GetEnvironmentVariable("KERMACK_FUZZ") ?? "600",
        CultureInfo.InvariantCulture
    );

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <param name="name">Of the file. After a fault, even a stack overflow, it is left in a temporary folder.</param>
    /// <param name="make">Its bytes. The file numbered n gets the seed n.</param>
    /// <param name="read">Takes its path.</param>
    /// <param name="log">For the counts.</param>
    public static void Run(string name, Func<Random, byte[]> make, Action<string, Random> read, ITestOutputHelper log)
    {
        var folder = Directory.CreateTempSubdirectory("kermack-fuzz-");
        string path = Path.Combine(folder.FullName, name);
        var faults = new Dictionary<string, string>();
        var (seed, accepted) = (0, 0);
        void TryAll()
        {
            for (; seed < Files; seed++)
            {
                var random = new Random(seed);
                File.Delete(path);
                File.WriteAllBytes(path, make(random));
                var thrown = Record.Exception(() => read(path, random));
                accepted += thrown is null ? 1 : 0;
                if (FaultOf(thrown) is { } kind && !faults.ContainsKey(kind))
                {
                    string kept = Path.Combine(folder.FullName, $"{seed}-{name}");
                    File.Copy(path, kept);
                    faults[kind] = $"{kept}: {thrown}";
                }
            }
        }

        var worker = new Thread(TryAll, StackBytes) { IsBackground = true };
        worker.Start();
        for (int before = -1; !worker.Join(Patience); before = seed)
        {
            Assert.True(seed > before, $"The reader hangs on {path}, made from the seed {seed}.");
        }

        log.WriteLine($"{name}: {accepted} of {Files} were read, and the rest refused.");
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values));
        folder.Delete(recursive: true);

        // Files that were all refused, or all sound, would show little.
        Assert.InRange(accepted, Files / 20, Files * 19L / 20);
    }

    /// <summary>The same for faults of one kind, and null if all is well.</summary>
    private static string? FaultOf(Exception? thrown) =>
        thrown switch
        {
            null => null,
            InputException { Message: var message }
                when message.Split('\n').All(line => line.Length <= LongestLine && !line.Any(char.IsControl)) => null,
            _ => $"{thrown.GetType()} {thrown.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains("Kermack."))}",
        };
}
