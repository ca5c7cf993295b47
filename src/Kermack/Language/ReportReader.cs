using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Meaning;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Reads a report, such as <c>final(R)/N</c>. Each measure in it becomes a name that no model can spell.</summary>
internal static class ReportReader
{
    private static readonly Dictionary<string, MeasureKind> Kinds = Enum.GetValues<MeasureKind>()
        .ToDictionary(kind => kind.ToString().ToLowerInvariant());

    /// <summary>One with a free index is one report a label.</summary>
    public static IEnumerable<Report> ReadAll(CompartmentModel model, IEnumerable<string> texts) =>
        texts.SelectMany(text => IndexedText.ForEachLabel(model, text)).Select(text => Read(model, text));

    public static Report Read(CompartmentModel model, string text, string source = "--report")
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{source} takes a formula, such as 'final({model.States[^1].Name})'.");
        }

        var log = new MistakeLog(new SourceText(text, source));
        var (scope, units) = (Scope.Of(model), UnitSystem.Of(model));
        var cursor = new TokenCursor(new Lexer(log).Tokens.FindAll(token => token.Kind != TokenKind.End), log);
        var (outer, measures) = (new List<Token>(), new List<Measure>());
        scope.Declare(Report.R0.Name, Role.Parameter);
        while (!cursor.AtEnd)
        {
            var token = cursor.Take();
            if (ArgumentOf(token, cursor, model) is { } argument)
            {
                cursor.Position += argument.Count + 2;
                var formula = FormulaReader.Bind(argument, Scope.Of(model), units, log);
                measures.Add(new Measure(Kinds[token.Text], formula));
                token = new Token(TokenKind.Name, measures[^1].Symbol.Name, cursor.Since(token.Place));
                scope.Declare(token.Text, Role.Parameter);
            }

            outer.Add(token);
        }

        var whole = model.Expand(FormulaReader.Bind(outer, scope, units, log));
        log.ThrowIfAny();
        return whole.Symbols.FirstOrDefault(name => name == Symbol.Time || model.StateSymbols.Contains(name)) is { } moving
            ? throw new InputException(
                $"The report {text} depends on {moving}, which changes during a run. "
                    + "Put what changes inside final(...), max(...) or min(...)"
                    + (moving == Symbol.Time ? "." : $", or write {moving}(0) for its initial value.")
            )
            : new Report(text, whole, [.. measures.Distinct()]);
    }

    /// <summary>Null unless a measure starts here. With several arguments, max and min are the usual functions.</summary>
    private static List<Token>? ArgumentOf(Token token, TokenCursor cursor, CompartmentModel model)
    {
        if (!token.IsName || !Kinds.ContainsKey(token.Text) || !cursor.Current.Opens)
        {
            return null;
        }

        int closing = cursor.Closing(0);
        if (closing == 1 || !cursor.Peek(closing).Closes)
        {
            throw new InputException(
                $"In a report, {token.Text} needs a formula in closed brackets, as in {token.Text}({model.States[^1].Name})."
            );
        }

        for (int ahead = 1; ahead < closing; ahead = cursor.Closing(ahead) + 1)
        {
            if (cursor.Peek(ahead).Text == ",")
            {
                return BuiltIns.Contains(token.Text)
                    ? null
                    : throw new InputException($"In a report, {token.Text} takes one formula. Give a report for each.");
            }
        }

        return [.. Enumerable.Range(1, closing - 1).Select(cursor.Peek)];
    }
}
