using Kermack.Algebra.Expressions;
using Kermack.Language;
using Kermack.Models;

namespace Kermack.Tests.Language;

internal static class Reading
{
    /// <summary>A text's errors, or else its warnings.</summary>
    public static IReadOnlyList<Diagnostic> Diagnose(string text)
    {
        try
        {
            ModelReader.Read(text, "model", out var warnings);
            return warnings;
        }
        catch (ModelException mistakes)
        {
            return mistakes.Diagnostics;
        }
    }

    public static Quantity Named(this CompartmentModel model, string name) => model.Find(new Symbol(name))!;

    public static Expr ValueOf(this CompartmentModel model, string name) => model.AtCurrentValues(new Symbol(name));
}
