using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Kermack.Cli.Streams;

namespace Kermack.Cli.Cluster;

/// <summary>
/// The shards of one piece of work, in OUTPUT.shards/FINGERPRINT. Shard k of n holds the kth nth of the runs, after a
/// checksum, the fingerprint and its range, so one that is damaged or belongs elsewhere counts as missing.
/// </summary>
internal sealed class ShardFolder
{
    private const int BufferBytes = 1 << 16;

    private readonly string output;
    private readonly long runs;

    /// <summary>Work that has begun keeps its number of shards, whatever is wanted now.</summary>
    public ShardFolder(string output, string fingerprint, long runs, int wanted)
    {
        (this.output, this.runs, Fingerprint) = (output, runs, fingerprint);
        Location = Path.Combine(RootOf(output), fingerprint);
        Count = (int)Math.Min((long)(Recall(Path.Combine(Location, "count")) ?? (ulong)wanted), runs);
    }

    public string Fingerprint { get; }

    public string Location { get; }

    /// <summary>The shards are 1 to this. It is 0 if none were wanted and the work has not begun.</summary>
    public int Count { get; }

    /// <summary>The Slurm job that was last submitted for it.</summary>
    public ulong? Job
    {
        get => Recall(Path.Combine(Location, "job"));
        set => Note(Path.Combine(Location, "job"), value);
    }

    public static string RootOf(string output) => output + ".shards";

    /// <summary>The seed that was chosen for unfinished work on this output.</summary>
    public static ulong? SeedOf(string output) => Recall(Path.Combine(RootOf(output), "seed"));

    public (long First, long Count) RunsOf(int shard)
    {
        long Edge(int k) => (long)((Int128)runs * k / Count);
        return (Edge(shard - 1), Edge(shard) - Edge(shard - 1));
    }

    public string LogOf(int shard) => Path.Combine(Location, $"task-{shard}.log");

    public void Create(ulong? chosenSeed)
    {
        AtomicFile.RequirePlace(output);
        try
        {
            Directory.CreateDirectory(Location);
        }
        catch (Exception refusal) when (refusal is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot make the folder {RootOf(output)}: {refusal.Message} Choose another place for -o.");
        }

        Note(Path.Combine(Location, "count"), (ulong)Count);
        Note(Path.Combine(RootOf(output), "seed"), chosenSeed);
    }

    public List<int> Missing(IEnumerable<int>? among = null) =>
        [.. (among ?? Enumerable.Range(1, Count)).Where(shard => !IsWhole(shard))];

    /// <summary>A quick count, which opens none.</summary>
    public int Present() => Directory.EnumerateFiles(Location, "shard-*.bin").Count();

    public void Write<T>(int shard, ShardFormat<T> format, IEnumerable<T> results) => AtomicFile.WriteBytes(PathOf(shard), file =>
        {
            file.Position = SHA256.HashSizeInBytes;
            using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
            writer.Write(HeaderOf(shard));
            foreach (var result in results)
            {
                format.Write(writer, result);
            }

            file.Position = SHA256.HashSizeInBytes;
            byte[] checksum = SHA256.HashData(file);
            file.Position = 0;
            file.Write(checksum);
            file.Flush(flushToDisk: true);
        });

    /// <summary>Every run's result, in order. No shard may be missing.</summary>
    public IEnumerable<T> Read<T>(ShardFormat<T> format)
    {
        for (int shard = 1; shard <= Count; shard++)
        {
            using var reader = new BinaryReader(Open(shard));
            reader.BaseStream.Position = SHA256.HashSizeInBytes + HeaderOf(shard).Length;
            for (long left = RunsOf(shard).Count; left > 0; left--)
            {
                yield return format.Read(reader);
            }
        }
    }

    /// <summary>Removes these shards, and says whether those of other work are left beside them.</summary>
    public bool Remove()
    {
        Directory.Delete(Location, recursive: true);
        string root = RootOf(output);
        if (Directory.EnumerateFileSystemEntries(root).Any(entry => Path.GetFileName(entry) != "seed"))
        {
            return true;
        }

        Directory.Delete(root, recursive: true);
        return false;
    }

    private static ulong? Recall(string path) =>
        File.Exists(path) && ulong.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out ulong number)
            ? number
            : null;

    private static void Note(string path, ulong? number)
    {
        if (number is not null && number != Recall(path))
        {
            AtomicFile.Write(path, $"{number}\n");
        }
    }

    private string PathOf(int shard) => Path.Combine(Location, $"shard-{shard}.bin");

    private FileStream Open(int shard) =>
        new(PathOf(shard), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferBytes);

    private byte[] HeaderOf(int shard) => Encoding.ASCII.GetBytes($"kermack shard {Fingerprint} {RunsOf(shard)}\n");

    private bool IsWhole(int shard)
    {
        if (!File.Exists(PathOf(shard)))
        {
            return false;
        }

        using var file = Open(shard);
        byte[] header = HeaderOf(shard),
            start = new byte[SHA256.HashSizeInBytes + header.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = SHA256.HashSizeInBytes;
        return start.AsSpan().EndsWith(header) && start.AsSpan().StartsWith(SHA256.HashData(file));
    }
}
