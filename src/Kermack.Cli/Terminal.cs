namespace Kermack.Cli;

/// <summary>
/// The three standard streams of one run. Data goes to <see cref="Output"/>; progress and warnings to <see cref="Error"/>.
/// </summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    public Timing Timing { get; } = new();
}
