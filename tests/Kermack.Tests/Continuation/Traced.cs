using Kermack.Algebra.Expressions;
using Kermack.Analysis;
using Kermack.Continuation;
using Kermack.Continuation.Branches;
using Kermack.Continuation.Families;

namespace Kermack.Tests.Continuation;

internal static class Traced
{
    public static ParameterRange Range(string name, double least, double most) => new(new Symbol(name), least, most);

    public static BifurcationDiagram Against(this ModelAnalysis analysis, string name, double least, double most) =>
        new(new ModelFamily(analysis, Range(name, least, most)));

    public static PlaneDiagram Over(this ModelAnalysis analysis, ParameterRange across, ParameterRange up) =>
        new(new ModelFamily(analysis, across with { NearZero = 1e-3 }, up with { NearZero = 1e-3 }));

    public static SpecialPoint Only(this IEnumerable<SpecialPoint> points, PointKind kind) =>
        Assert.Single(points, point => point.Kind == kind);
}
