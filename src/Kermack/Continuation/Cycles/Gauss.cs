namespace Kermack.Continuation.Cycles;

/// <summary>Collocation at the four Gauss points of an interval, which is of order eight at the interval's ends.</summary>
internal static class Gauss
{
    public const int Stages = 4;

    /// <summary>The start of the interval, and then the Gauss points.</summary>
    public static readonly double[] Nodes =
    [
        0,
        .. new[] { (-1, 1), (-1, -1), (1, -1), (1, 1) }.Select(sign =>
            (1 + sign.Item1 * Math.Sqrt((3 + sign.Item2 * 2 * Math.Sqrt(1.2)) / 7)) / 2
        ),
    ];

    public static readonly double[] Weights = [.. new[] { -1, 1, 1, -1 }.Select(sign => (18 + sign * Math.Sqrt(30)) / 72)];

    /// <summary>Row i integrates from the start to Gauss point i, given the slopes at them all.</summary>
    public static readonly double[] Integrals =
    [
        .. Enumerable.Range(0, Stages * Stages).Select(k => Integral(k / Stages + 1, k % Stages + 1)),
    ];

    /// <summary>The leading coefficient of each node's Lagrange polynomial.</summary>
    public static readonly double[] Leading =
    [
        .. Nodes.Select(node =>
            1 / Nodes.Where(other => other != node).Aggregate(1.0, (product, other) => product * (node - other))
        ),
    ];

    private static double Integral(int to, int stage) =>
        Nodes[to]
        * Weights
            .Select(
                (weight, k) =>
                    weight
                    * Nodes
                        .Skip(1)
                        .Where(node => node != Nodes[stage])
                        .Aggregate(1.0, (product, node) => product * (Nodes[to] * Nodes[k + 1] - node) / (Nodes[stage] - node))
            )
            .Sum();
}
