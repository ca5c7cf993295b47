using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Meaning;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Turns the text of a <c>.km</c> file into a checked model, or throws a <see cref="ModelException"/>.</summary>
internal static class ModelReader
{
    public static CompartmentModel Read(string text, string name = "model") => Read(text, name, out _);

    public static CompartmentModel Read(
        string text,
        string name,
        out IReadOnlyList<Diagnostic> warnings,
        TableSource? tables = null
    )
    {
        var log = new MistakeLog(new SourceText(text, name));
        var units = new UnitSystem();

        // Each pass steps over what an earlier one found broken, so that all mistakes come to light in one go.
        var lexer = new Lexer(log);
        var written = StatementParser.Parse(lexer.Tokens, log);
        var (statements, grouping) = written.Exists(each => each.UsesGroups)
            ? WriteOut(written, tables, log)
            : (written, Grouping.None);
        var declarations = new Declarations(statements, log);
        var builder = new ModelBuilder(declarations, lexer.Comments, units, log);
        var model = builder.Build(statements, grouping);

        var dependencies = new Dependencies(model, builder.PlaceOf, log);
        model = model with { Definitions = dependencies.Definitions };
        ValueChecks.Run(model, dependencies, builder.PlaceOf, log);
        foreach (var placed in builder.Placed)
        {
            dependencies.Check(placed);
            ValueChecks.Check(model, placed, log);
        }

        model = DimensionInference.Annotate(model, written, units, log);
        log.ThrowIfAny();

        if (grouping.Groups.Count > 0)
        {
            model = model with { Grouping = Outlines.Describe(model, written, log.Source) };
            Reciprocity.Check(model, written, log);
        }

        var observations = statements.OfType<ObservationStatement>().ToList();
        model = ObservationReader.AddTo(model, observations, log);
        HashSet<string> used =
        [
            .. builder.UsedNames,
            .. observations.SelectMany(each => each.Tokens).Select(word => NameSyntax.Of(word).Spelling),
        ];
        LikelySlips.UnusedParameters(model, declarations, used, log);
        LikelySlips.RatesPerHead(model, statements, log);
        LikelySlips.MovedEventTimes(model, statements, log);
        warnings = log.Warnings;
        return model;
    }

    /// <summary>A formula in a model's names, with definitions left as names.</summary>
    /// <param name="model">The model whose names may be used.</param>
    /// <param name="text">The formula.</param>
    /// <param name="name">What messages call its source, such as <c>--columns</c>.</param>
    public static Expr ReadFormula(CompartmentModel model, string text, string name = "formula") =>
        FormulaReader.Read(text, name, Scope.Of(model), UnitSystem.Of(model));

    public static IEnumerable<Expr> ReadFormulas(CompartmentModel model, IEnumerable<string> texts, string name)
    {
        var (scope, units) = (Scope.Of(model), UnitSystem.Of(model));
        return texts.Select(text => FormulaReader.Read(text, name, scope, units));
    }

    private static (List<Statement>, Grouping) WriteOut(List<Statement> written, TableSource? tables, MistakeLog log)
    {
        var indices = new Indices([.. written.OfType<IndexStatement>()], log);
        var statements = new StatementExpander(written, indices, tables, log).Expand(written);
        return (statements, new Grouping { Groups = indices.Groups, Families = indices.Families });
    }
}
