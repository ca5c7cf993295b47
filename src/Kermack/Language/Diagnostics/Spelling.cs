namespace Kermack.Language.Diagnostics;

/// <summary>Guesses what was meant by a name that is not known.</summary>
internal static class Spelling
{
    private const int LongestName = 64;
    private const int MostCandidates = 5000;

    private static readonly string[] GreekLetters =
    [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "epsilon",
        "zeta",
        "eta",
        "theta",
        "iota",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "omicron",
        "pi",
        "rho",
        "sigma",
        "sigma",
        "tau",
        "upsilon",
        "phi",
        "chi",
        "psi",
        "omega",
    ];

    /// <summary>The known name that differs least, if it differs by no more than a slip would.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        string skeleton = Skeleton(name);
        int allowed =
            name.Length <= 2 ? 0
            : name.Length <= 5 ? 1
            : 2;
        return known
            .Take(MostCandidates)
            .Where(candidate => candidate.Length <= LongestName)
            .Select(candidate => (Name: candidate, Distance: Distance(skeleton, Skeleton(candidate))))
            .Where(pair => pair.Distance <= allowed)
            .OrderBy(pair => (pair.Distance, Distance(name, pair.Name)))
            .Select(pair => pair.Name)
            .FirstOrDefault();
    }

    /// <summary>A known name that is the same but for its case, its subscripts or the way its Greek is written.</summary>
    public static string? Lookalike(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest && Skeleton(nearest) == Skeleton(name) ? nearest : null;

    /// <summary>The fewest known names that spell <paramref name="name"/> when run together, as β, S and I spell βSI.</summary>
    public static string[]? Split(string name, Func<string, bool> isKnown)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        var best = new string[]?[name.Length + 1];
        best[0] = [];
        for (int end = 1; end <= name.Length; end++)
        {
            for (int start = 0; start < end; start++)
            {
                if (best[start] is { } head && isKnown(name[start..end]) && !(best[end]?.Length <= head.Length + 1))
                {
                    best[end] = [.. head, name[start..end]];
                }
            }
        }

        return best[^1];
    }

    /// <summary>Such as <c>a, b and c</c>, cut short where the list is long.</summary>
    public static string List(IEnumerable<string> names) =>
        names.ToArray() switch
        {
            [] => "none",
            [var only] => only,
            { Length: > 20 } all => $"{string.Join(", ", all[..20])} and {all.Length - 20} more",
            var all => $"{string.Join(", ", all[..^1])} and {all[^1]}",
        };

    private static string Skeleton(string name) =>
        string.Concat(
            name.ToLowerInvariant()
                .Select(letter =>
                    letter switch
                    {
                        >= 'α' and <= 'ω' => GreekLetters[letter - 'α'],
                        >= '₀' and <= '₉' => ((char)(letter - '₀' + '0')).ToString(),
                        'ϵ' or 'ɛ' => "epsilon",
                        'ϕ' => "phi",
                        'ϑ' => "theta",
                        'ϱ' => "rho",
                        'ß' => "beta",
                        '_' => "",
                        _ => letter.ToString(),
                    }
                )
        );

    /// <summary>Insertions, deletions, replacements and swaps of neighbours (optimal string alignment).</summary>
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (int i = 0; i <= left.Length; i++)
        {
            for (int j = 0; j <= right.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[left.Length, right.Length];
    }
}
