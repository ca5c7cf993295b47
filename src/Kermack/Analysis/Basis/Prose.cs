namespace Kermack.Analysis.Basis;

internal static class Prose
{
    private const int MostListed = 8;

    /// <summary>"S", "S and I", "S, I and R"; a long list ends with a count of the rest.</summary>
    public static string List<T>(IEnumerable<T> items)
    {
        string[] all = [.. items.Select(item => $"{item}")];
        return all.Length switch
        {
            < 2 => string.Concat(all),
            <= MostListed => $"{string.Join(", ", all[..^1])} and {all[^1]}",
            _ => $"{string.Join(", ", all[..(MostListed - 2)])} and {all.Length - MostListed + 2} more",
        };
    }
}
