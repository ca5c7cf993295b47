using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Analysis;

internal static class Analysed
{
    public static ModelAnalysis Text(string text, params string[] settings) =>
        new(ModelEdits.Set(ModelReader.Read(text), settings));

    /// <param name="name">Such as <c>textbook/sis</c>.</param>
    /// <param name="settings">As for --set.</param>
    public static ModelAnalysis Case(string name, params string[] settings) => Text(File.ReadAllText(PathOf(name)), settings);

    public static string PathOf(string name) => Repository.PathOf("tests", "cases", name + ".km");

    public static void AssertSameFormula(string wanted, Expr? found)
    {
        Assert.NotNull(found);
        Assert.True(new PolynomialRing().Convert(FormulaReader.Read(wanted) - found).IsZero, $"{found} is not {wanted}");
    }

    public static double ValueIn(this Expr formula, CompartmentModel model) => model.AtCurrentValues(formula).Evaluate();
}
