using Kermack.Algebra.Expressions;

namespace Kermack.Language.Syntax;

/// <summary>The functions that a formula may call.</summary>
internal static class BuiltIns
{
    /// <summary>The square root is a power to the algebra, so it has no <see cref="Function"/>.</summary>
    public const string SquareRoot = "sqrt";

    private static readonly Dictionary<string, Function> Functions = ListFunctions();

    public static IEnumerable<string> Names => Functions.Keys.Append(SquareRoot);

    public static bool Contains(string name) => name == SquareRoot || Functions.ContainsKey(name);

    public static Function? Find(string name) => Functions.TryGetValue(name, out var function) ? function : null;

    private static Dictionary<string, Function> ListFunctions()
    {
        var functions = new Dictionary<string, Function> { ["ln"] = Function.Log };
        for (var function = Function.Exp; function <= Function.If; function++)
        {
            functions[function.Spelling] = function;
        }

        return functions;
    }
}
