using System.Runtime.InteropServices;

namespace Kermack.Cli.Streams;

/// <summary>Nobody reads standard output any more, as in <c>kermack sweep ... | head</c>.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>The runtime drops in silence what is written to a closed pipe, so a long table would be computed to its end.</summary>
internal sealed class StandardOutput : Stream
{
    private const int Descriptor = 1;
    private const short WantsToWrite = 0x4,
        ErrorOrHangUp = 0x8 | 0x10;

    private readonly Stream console = Console.OpenStandardOutput();

    /// <summary>Whether the work has no other result, and so ends when its reader has gone.</summary>
    public bool IsOnlyResult { get; set; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var watched = new Watched { Descriptor = Descriptor, Wanted = WantsToWrite };
        if (IsOnlyResult && !OperatingSystem.IsWindows() && Poll(ref watched, 1, 0) > 0 && (watched.Found & ErrorOrHangUp) != 0)
        {
            throw new OutputClosedException();
        }

        console.Write(buffer);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => console.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref Watched watched, nuint count, int milliseconds);

    /// <summary>POSIX's pollfd.</summary>
    private struct Watched
    {
        public int Descriptor;
        public short Wanted,
            Found;
    }
}
