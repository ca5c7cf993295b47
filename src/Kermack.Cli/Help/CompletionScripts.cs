using System.CommandLine;
using Kermack.Language;

namespace Kermack.Cli.Help;

/// <summary>
/// Scripts that complete commands, options, their fixed choices, built-in models and files. They hold every word, so the
/// Tab key never waits for the tool to start.
/// </summary>
internal static class CompletionScripts
{
    public static string Bash(Command root) =>
        $$"""
            _kermack() {
              local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]}
              local command=${COMP_WORDS[1]} options names choices found
              COMPREPLY=()
            {{Choose(root, "COMP_CWORD == 1")}}
              mapfile -t found < <(compgen -W "$names" -- "$word")
              COMPREPLY=("${found[@]}")
              if [[ $COMP_CWORD != 1 && $word != -* && -z $choices ]]; then
                compopt -o filenames 2> /dev/null
                mapfile -t found < <(compgen -f -- "$word")
                COMPREPLY+=("${found[@]}")
              fi
            }
            complete -F _kermack kermack

            """;

    public static string Zsh(Command root) =>
        $$"""
            #compdef kermack
            _kermack() {
              local word=$words[CURRENT] before=$words[CURRENT-1]
              local command=$words[2] names choices
              local -h options
            {{Choose(root, "CURRENT == 2")}}
              compadd -- ${=names}
              if [[ $CURRENT != 2 && $word != -* && -z $choices ]]; then
                _files
              fi
            }
            if [[ $funcstack[1] == _kermack ]]; then _kermack; else compdef _kermack kermack; fi

            """;

    public static string Fish(Command root) =>
        string.Concat(root.Subcommands.SelectMany(FishLines).Select(line => $"complete -c kermack {line}\n"));

    /// <summary>Sets names to the words on offer. Bash and zsh read it alike.</summary>
    private static string Choose(Command root, string isFirstWord)
    {
        var cases = root.Subcommands.Select(command =>
        {
            var after = OptionsOf(command)
                .Where(option => option.ValueType != typeof(bool))
                .GroupBy(option => Words(ChoicesOf(option)), option => string.Join('|', Spellings(option)))
                .Select(group => $"{string.Join('|', group)}) choices='{group.Key}' names=$choices ;;");
            return $"""
                    {command.Name})
                      options='{Words(OptionsOf(command).SelectMany(Spellings))} --help'
                      names='{Words(NamesOf(command))}'
                      case $before in {string.Join(' ', after)} esac ;;
                """;
        });
        return $"""
              case $command in
            {string.Join('\n', cases)}
              esac
              if (({isFirstWord})); then names='{Words(
                root.Subcommands.Select(command => command.Name)
            )}' options='--help --version'; fi
              if [[ $word == -* ]]; then names=$options; fi
            """;
    }

    private static IEnumerable<string> FishLines(Command command)
    {
        static string Quoted(string? text) =>
            $"'{text?.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", @"\'", StringComparison.Ordinal)}'";

        string within = $"-n '__fish_seen_subcommand_from {command.Name}'";
        yield return $"-n __fish_use_subcommand -f -a {command.Name} -d {Quoted(command.Description)}";
        yield return $"{within} -a '{Words(NamesOf(command))}'";
        foreach (var option in OptionsOf(command))
        {
            string value =
                option.ValueType == typeof(bool) ? ""
                : Words(ChoicesOf(option)) is [_, ..] choices ? $" -x -a '{choices}'"
                : " -r";
            var spellings = Spellings(option).Select(name => name is ['-', '-', .. var word] ? $"-l {word}" : $"-s {name[1..]}");
            yield return $"{within} {Words(spellings)}{value} -d {Quoted(option.Description)}";
        }
    }

    private static IEnumerable<Option> OptionsOf(Command command) => command.Options.Where(option => !option.Hidden);

    private static IEnumerable<string> Spellings(Option option) => option.Aliases.Prepend(option.Name);

    private static IEnumerable<string> ChoicesOf(Symbol symbol) =>
        symbol.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty).Select(item => item.Label);

    private static IEnumerable<string> NamesOf(Command command) =>
        command.Arguments.SelectMany(argument => argument.Name is "MODEL" or "NAME" ? Examples.Names : ChoicesOf(argument));

    private static string Words(IEnumerable<string> words) => string.Join(' ', words);
}
