namespace Kermack.Tests;

/// <summary>The files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Kermack.slnx")) ? folder.FullName : FindRoot(folder.Parent!);
}
