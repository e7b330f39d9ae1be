export function readAsBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onerror = () => reject(reader.error);
    reader.onload = () => {
      const url = String(reader.result);
      // The URL of an empty file may have no comma.
      resolve(file.size === 0 ? '' : url.slice(url.indexOf(',') + 1));
    };
    reader.readAsDataURL(file);
  });
}
