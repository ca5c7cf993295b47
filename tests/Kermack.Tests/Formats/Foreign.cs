using System.Text.RegularExpressions;
using Kermack.Algebra.Expressions;
using Kermack.Formats;
using Kermack.Models;
using Kermack.Simulation;

namespace Kermack.Tests.Formats;

/// <summary>What the tests of other formats share.</summary>
internal static class Foreign
{
    public static string PathOf(string name) => Repository.PathOf("tests", "cases", "formats", name);

    public static CompartmentModel Read(string text, string name) => ModelFiles.Read(text, name, out _);

    /// <summary>A document around the content of a model. A formula in braces, such as {(times k S)}, becomes MathML.</summary>
    public static string Sbml(string content, string root = "level='3' version='2'", string model = "") =>
        $"<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' {root}>\n<model {model}>\n"
        + Regex.Replace(content, "{(.*?)}", formula =>
            $"<math xmlns='http://www.w3.org/1998/Math/MathML'>{MathMl(formula.Groups[1].Value)}</math>"
        )
        + "</model></sbml>";

    /// <summary>A name's value at a time. One with a bracket, such as amount(S), is an alias of the file's.</summary>
    public static double ValueAt(this CompartmentModel model, double time, string name)
    {
        var system = new OdeSystem(model);
        var solution = new DenseSolution(system, system.Start(), time, new SolverOptions { RelativeTolerance = 1e-11 });
        Assert.Null(solution.Failure);
        double[] state = solution.At(time);
        return model
            .AtCurrentValues(model.Provenance?.Aliases.GetValueOrDefault(name) ?? new Symbol(name))
            .Evaluate(symbol => symbol.Name == "t" ? time : state[model.IndexOf(symbol)]);
    }

    public static void AssertRefused(string text, string name, string pattern) =>
        Assert.Matches(pattern, Assert.Throws<InputException>(() => Read(text, name)).Message);

    private static string MathMl(string formula) =>
        Regex.Replace(formula, @"<[^>]*>|\((@?[\w]+)|\)|@?[-\w.]+", token => token.Value switch
            {
                ['<', ..] => token.Value,
                ")" => "</apply>",
                ['(', '@', .. var name] => $"<apply>{Csymbol(name)}",
                ['(', 'f' or 'g'] => $"<apply><ci>{token.Value[1]}</ci>",
                ['(', .. var name] => $"<apply><{name}/>",
                ['@', .. var name] => Csymbol(name),
                ['-' or (>= '0' and <= '9'), ..] => $"<cn>{token.Value}</cn>",
                var name => $"<ci>{name}</ci>",
            });

    private static string Csymbol(string name) => $"<csymbol definitionURL='http://www.sbml.org/sbml/symbols/{name}'/>";
}
