using System.Security.Cryptography;
using System.Text;
using Kermack.Cli.Streams;

namespace Kermack.Cli.Cluster;

/// <summary>A hash of all that decides a run's result: this build, the options, the seed, and the files that were read.</summary>
internal static class Fingerprint
{
    private const int Digits = 24;

    public static string Of(IEnumerable<string> arguments, Terminal terminal)
    {
        string[] parts =
        [
            $"{typeof(Model).Module.ModuleVersionId} {typeof(Fingerprint).Module.ModuleVersionId} {terminal.ChosenSeed}",
            .. arguments,
            .. terminal.Sources.Where(File.Exists).Select(OfFile),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', parts))))[..Digits];
    }

    private static string OfFile(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }
}
