using Kermack.Analysis.Stability;
using Kermack.Continuation.Branches;

namespace Kermack.Reports.Bifurcations;

internal static class PointNames
{
    public static string KeyOf(PointKind kind) =>
        string.Concat(
            kind.ToString().Select((letter, k) => $"{(k > 0 && char.IsUpper(letter) ? "_" : "")}{char.ToLowerInvariant(letter)}")
        );

    public static string Of(Verdict verdict) =>
        verdict switch
        {
            Verdict.Stable => "stable",
            Verdict.Unstable => "unstable",
            _ => "marginal",
        };

    public static string Capitalised(string name) => char.ToUpperInvariant(name[0]) + name[1..];

    public static string CriticalityOf(SpecialPoint point) =>
        point.Criticality switch
        {
            < 0 => "supercritical",
            > 0 => "subcritical",
            _ => "degenerate",
        };

    public static string Of(PointKind kind) =>
        kind switch
        {
            PointKind.Branch => "transcritical",
            PointKind.Fold => "fold",
            PointKind.Hopf => "Hopf",
            PointKind.NodeFocus => "node–focus",
            PointKind.CycleFold => "fold of cycles",
            PointKind.PeriodDoubling => "period doubling",
            PointKind.Homoclinic => "homoclinic",
            PointKind.Torus => "torus",
            PointKind.CycleBranch => "branching of cycles",
            PointKind.Switch => "switch",
            PointKind.Boundary => "boundary",
            PointKind.Cusp => "cusp",
            PointKind.BogdanovTakens => "Bogdanov–Takens",
            _ => "generalised Hopf",
        };

    public static string Of(SpecialPoint point) =>
        point.IsPitchfork ? "pitchfork"
        : point.Corners > 1 ? "heteroclinic"
        : Of(point.Kind);
}
