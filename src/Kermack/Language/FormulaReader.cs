using Kermack.Algebra.Expressions;
using Kermack.Language.Diagnostics;
using Kermack.Language.Groups;
using Kermack.Language.Meaning;
using Kermack.Language.Syntax;
using Kermack.Language.Units;
using Kermack.Models;

namespace Kermack.Language;

/// <summary>Reads one formula, or throws a <see cref="ModelException"/>.</summary>
internal static class FormulaReader
{
    /// <summary>A formula in any names at all.</summary>
    public static Expr Read(string text) => Read(text, "formula", new Scope { IsOpen = true }, new UnitSystem());

    internal static Expr Read(string text, string name, Scope scope, UnitSystem units)
    {
        var log = new MistakeLog(new SourceText(text, name));
        var formula = Bind(new Lexer(log).Tokens.FindAll(token => token.Kind != TokenKind.End), scope, units, log);
        log.ThrowIfAny();
        return formula;
    }

    /// <summary>The formula that some tokens spell. Its mistakes go into the log.</summary>
    internal static Expr Bind(List<Token> tokens, Scope scope, UnitSystem units, MistakeLog log)
    {
        var cursor = new TokenCursor(scope.Model?.Provenance is null ? tokens : JoinMeasures(tokens), log);
        var parser = new FormulaParser(cursor);
        try
        {
            var syntax = parser.Parse();
            return cursor.AtEnd
                ? new Binder(scope, units, log).Bind(
                    scope.IsOpen
                        ? Outlines.ForShow(syntax)
                        : StatementExpander.Expand(syntax, scope.Model?.Grouping ?? Grouping.None, log)
                )
                : throw parser.Unexpected();
        }
        catch (AbandonedStatementException)
        {
            return Binder.Broken;
        }
    }

    /// <summary>In a model from another format, amount(S) and concentration(S) are names.</summary>
    private static List<Token> JoinMeasures(List<Token> tokens)
    {
        var joined = new List<Token>();
        foreach (var token in tokens)
        {
            joined.Add(token);
            if (
                joined
                is [.., { Text: "amount" or "concentration" } measure, { Text: "(" }, { IsName: true } species, { Text: ")" }]
            )
            {
                joined.RemoveRange(joined.Count - 4, 4);
                joined.Add(new Token(TokenKind.Name, $"{measure.Text}({species.Text})", measure.Place.To(token.Place)));
            }
        }

        return joined;
    }
}
