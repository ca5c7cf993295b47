using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;

namespace Kermack.Continuation.Cycles;

/// <summary>
/// Recognises the end of a branch of cycles at which the period grows without bound while the parameter stands still.
/// </summary>
internal static class Homoclinic
{
    private const double Growth = 1.3;

    /// <summary>
    /// The point, if the parameter has settled to a tolerance and the last cycle all but touches a saddle or a fold.
    /// </summary>
    public static SpecialPoint? Near(List<Cycle> cycles, ParameterRange range, BranchSet? equilibria, double tolerance)
    {
        var last = cycles[^1];
        int shorter = cycles.FindLastIndex(cycle => cycle.Period * Growth < last.Period);
        if (
            equilibria is null
            || shorter < 0
            || !cycles.Skip(shorter).All(cycle => range.Agree(last.Parameter, cycle.Parameter, tolerance))
        )
        {
            return null;
        }

        var path = last.Path();
        var (least, most) = last.Extremes;
        bool Touches(IReadOnlyList<double> state) =>
            path.Exists(point =>
                state
                    .Select((value, k) => Math.Abs(point[k] - value) <= 0.01 * (most[k] - least[k]) + 1e-9 * Math.Abs(value))
                    .All(near => near)
            );

        var field = last.Field.Source;
        var folds = equilibria
            .Points()
            .FindAll(point =>
                point.Kind == PointKind.Fold
                && range.Agree(point.Parameter, last.Parameter, 10 * tolerance)
                && Touches(point.State)
            );
        double[][] corners =
            folds.Count > 0
                ? [folds[0].Place]
                :
                [
                    .. equilibria
                        .At(last.Parameter)
                        .Where(each => each.Stretch.Modes.IsSaddle && Touches(field.WholeState(each.Place)))
                        .Select(each => each.Place),
                ];

        // A population that is absent at a saddle either grows there or falls, so no one loop both leaves it and comes back.
        bool needsAnother =
            folds.Count == 0
            && corners is [var only]
            && last.Field.Present.Any(k => field.IsPopulation[k] && field.AbsentAt(only)[k]);
        return corners.Length == 0
            ? null
            : new SpecialPoint(PointKind.Homoclinic, corners[0], field.WholeState(corners[0]))
            {
                Corners = needsAnother ? 2 : corners.Length,
                Extremes = last.Extremes,
            };
    }

    /// <summary>
    /// False so near such an end that the multipliers are lost in rounding, and their crossings would crowd on one value.
    /// </summary>
    public static bool IsResolved(Cycle cycle, IEnumerable<SpecialPoint> points, ParameterRange range) =>
        !points.Any(point => point.Kind == PointKind.Homoclinic && range.Agree(point.Parameter, cycle.Parameter, 1e-5));
}
