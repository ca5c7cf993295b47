using System.CommandLine;

namespace Kermack.Cli.Flags;

internal static class GivenOptions
{
    /// <summary>The name of the first of some options that was typed, or null.</summary>
    public static string? FirstGiven(this ParseResult parsed, params Option[] options) =>
        Array.Find(options, option => parsed.GetResult(option) is { Implicit: false })?.Name;
}
