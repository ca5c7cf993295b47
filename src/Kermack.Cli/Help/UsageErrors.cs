using System.CommandLine;
using Kermack.Language.Diagnostics;

namespace Kermack.Cli.Help;

/// <summary>Words a command line's mistakes briefly, in place of the full help that the parser would print.</summary>
internal static class UsageErrors
{
    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        bool isRoot = command.Subcommands.Count > 0;
        string help = $"See kermack {(isRoot ? "" : command.Name + " ")}--help.";

        // A misspelt option is taken for the model's name if it comes first, and then the model is what is left over.
        var options = command.Options.SelectMany(option => option.Aliases.Append(option.Name)).ToList();
        string? stray = parsed
            .Tokens.Select(token => token.Value)
            .FirstOrDefault(word => word is ['-', '-', _, ..] && !options.Contains(word))
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        if (stray is null)
        {
            return $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} {help}";
        }

        string kind =
            stray.StartsWith('-') ? "an option"
            : isRoot ? "a command"
            : "an argument";
        string? nearest = Spelling.Nearest(stray, options.Concat(command.Subcommands.Select(subcommand => subcommand.Name)));
        return $"{stray} is not {kind} of {command.Name}. {(nearest is null ? help : $"Did you mean {nearest}?")}";
    }
}
