using System.Globalization;
using CsCheck;

namespace Kermack.Tests.Analysis;

/// <summary>Epidemic models with one or two infected classes and a random choice of further flows.</summary>
internal static class RandomFlowModels
{
    private static readonly string[] Incidences = ["S*I", "S*I/N", "S*I/(1 + I)", "S*I*(1/50 + I)", "S*(I + X/2)"];

    private static readonly string[] Extras =
    [
        "R -> S : {0}*R",
        "S -> R : {0}*S",
        "I -> S : {0}*I",
        "I -> : {0}*I",
        "I -> R : {0}*I/(1 + 2*I)",
        "R -> X : {0}*R*I/4",
        "X -> I : {0}*X*I",
        "X -> R : {0}*X",
        "I -> X : {0}*I",
    ];

    public static Gen<string> Texts { get; } =
        Gen.Select(
            Gen.OneOfConst(Incidences),
            Gen.Bool,
            Gen.Bool,
            Gen.Shuffle(Extras).Select(all => all[..3]),
            Gen.Int[1, 30].Array[8],
            Write
        );

    private static string Write(string incidence, bool isLatent, bool isConserved, string[] extras, int[] tenths)
    {
        string[] flows =
        [
            $"S -> {(isLatent ? "X" : "I")} : 3*p0*{incidence}",
            "X -> I : p1*X",
            "I -> R : p2*I/2",
            isConserved ? "-> S : p3*N/8" : "-> S : p4/4",
            .. "SXIR".Select(state => $"{state} -> : p3*{state}/8"),
            .. extras
                .Select((extra, k) => string.Format(CultureInfo.InvariantCulture, extra, $"p{k + 5}"))
                .Where(flow => !isConserved || !flow.Contains("-> :", StringComparison.Ordinal)),
        ];
        return string.Join(
            '\n',
            [
                .. flows,
                .. tenths.Select((value, k) => $"p{k} = {value}/10"),
                "N = S + X + I + R",
                "S(0) = 1.9",
                "I(0) = 0.1",
                "infected X, I",
            ]
        );
    }
}
