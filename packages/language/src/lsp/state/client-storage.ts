import type { Connection } from 'vscode-languageserver';
import { fromBase64 } from '../../base/base64.js';
import type { Storage } from '../../base/host.js';
import { tooLarge, UnreadableFile } from '../../base/host.js';
import { MESSAGES } from '../protocol.js';

interface Client {
  connection: Connection;
  options: { servesFiles?: boolean };
}

/** The host's own files, and through the client those of every other scheme, such as the old side of a git diff. */
export function storageThrough(client: Client, disk: Storage): Storage {
  const isOnDisk = (uri: string) => uri.startsWith('file:') || !client.options.servesFiles;
  const { connection } = client;
  return {
    uriOf: (path) => disk.uriOf(path),
    follow: async (uri) => (isOnDisk(uri) ? disk.follow(uri) : uri),
    stamp: (uri) =>
      isOnDisk(uri) ? disk.stamp(uri) : connection.sendRequest<string>(MESSAGES.stamp, { uri }).catch(() => ''),
    async read(uri, maxBytes) {
      if (isOnDisk(uri)) return disk.read(uri, maxBytes);
      const base64 = await connection.sendRequest<string | null>(MESSAGES.read, { uri, maxBytes }).catch((error) => {
        throw new UnreadableFile(error.message);
      });
      if (base64 === null) throw tooLarge(maxBytes);
      return fromBase64(base64);
    },
  };
}
