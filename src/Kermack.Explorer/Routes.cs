using System.Text.Json;
using Kermack.Explorer.Hosting;
using Kermack.Explorer.Sessions;
using Kermack.Explorer.Views;
using Kermack.Language;

namespace Kermack.Explorer;

/// <summary>
/// What the page may ask. These routes are private to it, and each request carries all the state that it needs.
/// </summary>
internal sealed class Routes(ExplorerSettings settings)
{
    private readonly Shelf shelf = new(settings.Solver, settings.Tables);

    private static object[] ExampleList =>
        field ??= [
            .. Examples.Names.Select(name => new
            {
                name,
                title = ModelReader.Read(Examples.Text(name), name).Title,
                text = Examples.Text(name),
            }),
        ];

    public Func<byte[], Reply>? Find(string path) =>
        path switch
        {
            "/api/start" => _ =>
                Reply.Json(
                    new
                    {
                        settings.Name,
                        settings.Text,
                        settings.Values,
                        file = settings.File?.Read(),
                        examples = ExampleList,
                    }
                ),
            "/api/cancel" => _ => Reply.Json(null),
            "/api/file" => _ => Reply.Json(File.Read()),
            "/api/save" => body => Reply.Json(File.Save(Read<FileText>(body))),
            "/api/check" => body => Reply.Json(Outline.Mistakes(Read<PageState>(body).Text, settings.Tables)),
            "/api/outline" => body => Reply.Json(Outline.Of(shelf.Open(Read<PageState>(body).Text))),
            "/api/time" => body => Reply.Json(new TimeView(SceneOf(body)).Answer()),
            "/api/portraits" => body => Reply.Json(new PortraitView(SceneOf(body)).Answer()),
            "/api/diagram" => body => Reply.Json(new DiagramView(SceneOf(body)).Answer()),
            "/api/download" => body => Downloads.Of(SceneOf(body), settings),
            _ => null,
        };

    private ModelFile File => settings.File ?? throw new InputException("No file is open. Download the model instead.");

    private static T Read<T>(byte[] body) =>
        JsonSerializer.Deserialize<T>(body, Reply.Format) ?? throw new JsonException(null, "$", 0, 0);

    private Scene SceneOf(byte[] body) => new(shelf, Read<ViewRequest>(body).Validated());
}
