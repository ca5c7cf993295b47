using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Writes new values into a model's own text, which keeps its comments, layout and units.</summary>
internal static class ValueRewriter
{
    /// <param name="text">A sound model.</param>
    /// <param name="values">Settings as <see cref="ModelEdits"/> takes them, by names such as beta and S(0).</param>
    /// <param name="tables">Those that the text may name.</param>
    public static string Write(string text, IReadOnlyDictionary<string, string> values, TableSource? tables = null)
    {
        var wanted = ModelEdits.Set(
            ModelReader.Read(text, "model", out _, tables),
            [.. values.Select(each => $"{each.Key} = {each.Value}")]
        );
        string rewritten = Rewritten(text, wanted, values);

        // A value in a form that cannot stand in the old one's place costs the layout, and never the meaning.
        return Agrees(rewritten, wanted, tables) ? rewritten : ModelWriter.Write(wanted);
    }

    private static string Rewritten(string original, CompartmentModel wanted, IReadOnlyDictionary<string, string> values)
    {
        var log = new MistakeLog(new SourceText(original, wanted.Name));
        var (text, units, left) = (log.Source.Text, UnitSystem.Of(wanted), values.ToDictionary());
        foreach (var statement in StatementParser.Parse(new Lexer(log).Tokens, log).OrderByDescending(each => each.Place.Start))
        {
            var (name, old) = statement switch
            {
                ValueStatement each => (each.Target.Spelling, each.Value),
                InitialStatement each => (each.State.Spelling + "(0)", each.Value),
                _ => ("", null),
            };
            if (old is null || !left.Remove(name, out string? value))
            {
                continue;
            }

            // Brackets around a formula are not part of its place, so the value is taken from the equals sign on.
            var (from, to) = (text.IndexOf('=', statement.Place.Start) + 1, statement.Place.End);
            string unit =
                old is not MeasuredSyntax { Unit: var written } || value.Contains('[') ? ""
                : units.Convert(written) is { Scale.IsOne: false, Dimension: var own }
                    ? own.Powers.Count == 0 ? ""
                        : $" [{own}]"
                : $" {text[written.Place.Start..written.Place.End]}";
            text = Replaced(text, from, to, $" {value.Trim()}{unit}");
        }

        return left.Count == 0
            ? text
            : $"{text.TrimEnd('\n')}\n{string.Concat(left.Select(each => $"{each.Key} = {each.Value}\n"))}";
    }

    /// <summary>A comment that follows stays in its column, where there is room.</summary>
    private static string Replaced(string text, int from, int to, string value)
    {
        int next = text.Length - text.AsSpan(to).TrimStart(' ').Length;
        return next < text.Length && text[next] == '#'
            ? text[..from] + (value + " ").PadRight(next - from) + text[next..]
            : text[..from] + value + text[to..];
    }

    private static bool Agrees(string text, CompartmentModel wanted, TableSource? tables)
    {
        static IEnumerable<Expr> ValuesOf(CompartmentModel model) =>
            model
                .Parameters.Select(parameter => parameter.Symbol)
                .Concat(model.States.Select(state => state.InitialSymbol))
                .OrderBy(name => name.Name, StringComparer.Ordinal)
                .SelectMany(name => new[] { name, model.AtCurrentValues(name) });

        try
        {
            var read = ModelReader.Read(text, "model", out _, tables);
            return read.TimeUnit == wanted.TimeUnit && ValuesOf(read).SequenceEqual(ValuesOf(wanted));
        }
        catch (ModelException)
        {
            return false;
        }
    }

    /// <summary>The values that turn a model into a copy of it with other values.</summary>
    public static Dictionary<string, string> Changes(CompartmentModel from, CompartmentModel to) =>
        Declared(to).Except(Declared(from)).ToDictionary(each => each.Name, each => $"{each.Value}");

    private static IEnumerable<(string Name, Expr? Value)> Declared(CompartmentModel model) =>
        model
            .Parameters.Select(each => (each.Name, each.Value))
            .Concat(model.States.Select(each => (each.InitialSymbol.Name, (Expr?)each.Initial)));

    /// <summary>A model's own text at its present values; null if it has none, names a table, or has changed in other ways.</summary>
    public static string? Own(CompartmentModel model)
    {
        static IEnumerable<object> Form(CompartmentModel each) =>
            [
                .. each.States.Select(state => state.Name),
                .. each.Rates,
                .. each.Definitions.Select(definition => definition.Formula),
                .. each.Events.Select(change => change.Line),
            ];

        try
        {
            var read = ModelReader.Read(model.Text ?? "");
            string added = string.Concat(
                model.Observations.Select(each => $"{each}\n").Except(read.Observations.Select(each => $"{each}\n"))
            );
            if (!Form(read).SequenceEqual(Form(model)) || read.Observations.Count + added.Count('\n') != model.Observations.Count)
            {
                return null;
            }

            string text = $"{Rewritten(model.Text!, model, Changes(read, model)).TrimEnd('\n')}\n{added}";
            return Agrees(text, model, null) ? text : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
